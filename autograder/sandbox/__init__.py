"""Running a student's code in a confined child process.

The grader's side is `session` (one notebook), `process` (one child, watched) and `launch` (how
children start). The other side is `server` (the warm process that forks them), `child` and
`confinement`. What a child sends back crosses `wire`. Nothing is imported here, so that `limits`
stays light.
"""
