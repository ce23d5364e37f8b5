"""What the engines and the autograder all need, and that knows none of them.

Plain results and their forms, the kinds of error, time limits, safe writing, the lessons' names,
and what differs in a browser.
"""
