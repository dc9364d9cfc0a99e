"""The reference's answers, sooner. Private; spec/guides/speed.md has the measurements.

Two ideas make it fast. A Python integer can hold one bit of each of thousands of rows, so one `&`
does the work of a loop. And an iteration changes little, so little is done again. Whatever is
rounded on the way has a proven margin, and a close call is made again exactly.

Follow the points of one `fit`:

1. `data.pose` cuts them into `blocks`, and rounds each block's columns into bit `planes`.
2. `search` draws starting centers by their `gaps`, and `lloyd` runs from them.
3. In each iteration, `scores` says how near each row is to each center that moved, and `assign`
   finds the nearest.
4. `clusters` moves the rows whose label changed. It keeps the exact objective, and `windows` on
   the values near each median. For small whole numbers, `counted` gets both from the planes.
5. `search` takes the best run, and tries swaps on copies of where it ended.

`numbers` stands apart: it serves `median` and `l1_distance`, and gives the rest its midpoint.
"""
