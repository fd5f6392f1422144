"""The daily schedule is laid out here, the same for the terminal, the pages and the workbook."""
