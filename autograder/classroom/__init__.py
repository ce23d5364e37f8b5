"""A class folder's records, and the `Standing` that is worked out from them.

The records say only what happened: `ledger`, `results`, `course_copy` and nbgrader's `gradebook`.
`standing` derives the marks afresh, through `admission`, `people`, `groups` and `tally`, and
`changes` compares them with the last. Grading belongs in `runs`, and pages in `reports`.
"""
