"""One job behind each command, function and page: what it takes, what it returns, and how it is recorded."""
