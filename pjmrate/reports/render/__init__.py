"""One description of a document, and its renderers: text, Excel, PDF and charts."""
