actions = Actions
back = Back
cancel = Cancel
change = Change
connection = Connection
credit = Credit
customer = Customer
edit = Edit
edit-named = Edit { $name }
month = Month
name = Name
never = Never
reason = Reason
remove = Remove
remove-named = Remove { $name }
save = Save
saved-named = Saved { $name }.
status = Status
total = Total
uin-numbered = UIN { $uin }
working = Waiting for the answer…

pages-range = { $first }–{ $last } of { $total }
pages-past-the-end = This page is past the last of { $total } rows.
pages-previous = Previous page
pages-next = Next page

ago-now = just now
ago-minutes = { $count } min ago
ago-hours = { $count } h ago
ago-days = { $count } days ago
month-name = { $month ->
    [1] January
    [2] February
    [3] March
    [4] April
    [5] May
    [6] June
    [7] July
    [8] August
    [9] September
    [10] October
    [11] November
   *[12] December
    } { $year }
month-previous = Previous month
month-next = Next month
amount = Amount
close = Close
comment = Comment
reference = Reference
set-up = Set up
download-xlsx = Excel
download-csv = CSV
list-comma = {", "}
list-or = {" or "}
list-separator = {"; "}
pages-first = First page
pages-last = Last page
month-short = { $month ->
    [1] Jan
    [2] Feb
    [3] Mar
    [4] Apr
    [5] May
    [6] Jun
    [7] Jul
    [8] Aug
    [9] Sep
    [10] Oct
    [11] Nov
   *[12] Dec
    }
id = Id
yes = Yes
no = No
delete = Delete
rename = Rename
created = Created
created-at = Created ({ $zone })
created-by = Created by
description = Description
description-optional = Description (optional)
select-all = All
select-none = None
select-named = Select { $name }
selected-with = With the ticked rows:
choose = Choose…
contact = Contact
nothing-matches = Nothing matches
tier-customer = Customer
tier-sub-reseller = Sub-reseller
