"""Running a student's code in a confined child process.

The grader's side is `session` (one notebook), `process` (one child, watched), `usage` (what it
has used) and `launch` (how children start). The other side is `zygote` (which loads the libraries),
`server` (a worker's copy of it, which forks children), `child` and `confinement`. What a child
sends back crosses `wire`. Nothing is imported here, so that `limits` stays light.
"""
