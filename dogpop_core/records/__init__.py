"""A file becomes tidy tables and a list of problems. It passes through these stages:

1. `containers`: bytes become sheets of text.
2. `layout`: sheets are cut into tables, without their titles, totals and captions.
3. `weighing`: each table is set against all the `forms`, which read its columns by `parsing`. One
   reading is chosen, or a question is asked.
4. `reading`: the tables' results are gathered, with what the file says twice counted once.
5. `merge`: the rows join those on file.

All of them stand on `schema` (what records are), `language` (words) and `cells` (single values).
`writing` goes the other way: exports, templates and rows to mend.
"""
