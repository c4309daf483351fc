"""Tables of jobs as people save them.

A file becomes a `Grid` of text cells (delimited, workbook, records). `layout` finds the header and `rows` the jobs.
`column` parses cells, `conventions` settles what they leave open, `axis` brings all times to one unit, and `reader`
puts these steps together.
"""
