"""From a file to cells that are all accounted for: sheets, headers, numbers, units and times."""
