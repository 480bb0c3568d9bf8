"""Layout of results as text, Excel, PDF, charts and TROLIE. Nothing here rates anything."""
