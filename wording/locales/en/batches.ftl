batches-none = No credit has been allocated in bulk yet
batches-none-detail = Upload a spreadsheet, or paste its cells, to change many customers' credit at once.
column-uin = UIN
column-amount = Amount
column-reason = Reason

batch-new = New bulk allocation
batch-intro = One row for each customer, with the columns UIN, Amount and Reason. Amounts are in US dollars, and a negative one reclaims. You see a preview before anything is sent.
batch-template = Download a template:
batch-file = File
batch-file-hint = Excel (.xlsx) or CSV, with up to { $rows } rows and { $size } MB.
batch-cells = Or paste cells
batch-cells-hint = Copy them from your spreadsheet, with their headings.
batch-reason-hint = Optional. Used for the rows that give no reason of their own.
batch-preview = Preview
batch-pasted = Pasted cells

batch-not-sent = Preview. Nothing has been sent.
batch-upload-again = Upload again
batch-rows = Rows
batch-row = Row
batch-added = To add
batch-reclaimed = To reclaim
batch-net = Net total
batch-before = Available now
batch-after = Available after
batch-cell = Cell
batch-problem = Problem
batch-to-correct = What to correct
batch-to-correct-first = The first { $count } things to correct. The export has them all.
batch-problems = { $count ->
    [one] There is 1 problem, so this cannot be sent.
   *[other] There are { $count } problems, so this cannot be sent.
    }
batch-problems-detail = Correct your spreadsheet, then upload it again.
batch-repeat = The same amounts for the same customers were uploaded before.
batch-repeat-detail = { $who } confirmed “{ $name }” at { $time } ({ $state }). Go on only if you mean to do it a second time.
batch-leaves-nothing = { $count ->
    [one] This leaves 1 customer with no available credit.
   *[other] This leaves { $count } customers with no available credit.
    }
batch-open = { $count ->
    [one] 1 of these customers has another change that has not finished.
   *[other] { $count } of these customers have another change that has not finished.
    }
batch-row-empties = Leaves no credit
batch-row-open = Another change is open
batch-add = { $count ->
    [one] Add { $amount } to 1 customer
   *[other] Add { $amount } to { $count } customers
    }
batch-reclaim = { $count ->
    [one] Reclaim { $amount } from 1 customer
   *[other] Reclaim { $amount } from { $count } customers
    }
batch-add-and-reclaim = Add { $added } and reclaim { $reclaimed }

batch-state-awaiting-approval = Awaiting approval
batch-state-rejected = Rejected
batch-state-running = In progress
batch-state-applied = Applied
batch-state-partly-applied = Partly applied
batch-state-not-applied = Not applied
batch-applied-rows = Rows applied
batch-applied-of = { $applied } of { $rows } applied
batch-running = The rows are being sent, a few each second.
batch-running-detail = You can leave this page. The batch goes on, even after a restart of the server.
batch-done = Every row was applied.
batch-partly = { $count ->
    [one] 1 row was not applied.
   *[other] { $count } rows were not applied.
    }
batch-partly-detail = Under “Not applied” you can download just those, to correct and upload again.
batch-unknown = { $count ->
    [one] The outcome of 1 row is not known yet. Do not enter it again.
   *[other] The outcome of { $count } rows is not known yet. Do not enter them again.
    }
batch-stop = Cancel the unsent rows
batch-stopped = The unsent rows were cancelled. What was already sent stands.
batch-no-such-rows = There are no such rows
rows-all = All rows
rows-failed = Not applied
rows-open = Not finished
batch-partial-totals = The totals leave out unread amounts
batch-row-repeat = Same amount recently
batch-moved = Moved so far, net
batch-stalled = Nothing more is sent until the unknown outcomes are settled.
batch-stop-intro = What was already sent stands. The other rows will not be sent, and to send them later you upload them anew.
