live-failed = The vendor did not give these figures.
live-again = Try again
lag-recalled = The vendor is not answering, so this page shows what it said at { $time } ({ $ago }).
lag-slow = The vendor has not answered yet, so some of this page is missing.

vendor-figures = Compare with the vendor
vendor-intro = The vendor's own sums, asked for when this page opens, beside those of the lines that this desk holds.
vendor-summaries = Summaries
vendor-days = By day
vendor-theirs = Vendor
vendor-ours = This desk
vendor-difference = Difference
vendor-agrees = Agrees
vendor-differs = { $count ->
    [one] { $count } row differs
   *[other] { $count } rows differ
    }
vendor-open = This month is still open, so the vendor may be ahead. Refresh reads its lines again.
vendor-total-differs = The vendor's total for this bill differs from its lines by { $amount }.
vendor-total-differs-detail = If everything below agrees, that amount is in none of the vendor's lists. Ask its support.
vendor-unread = This desk has not read this bill yet.
vendor-unread-detail = Choose Refresh to read its lines and compare them.
vendor-days-note = The vendor gives one day at a time, so a whole month takes about ten seconds.
vendor-days-failed = Not every day that you asked for could be checked.
vendor-check = Check
vendor-check-named = Check { $day }
vendor-check-all = Check every day
problem-no-daily-totals = The vendor has no daily totals before June 2025.
problem-day-not-in-month = Choose a day of this month that has begun.

files = Bill files
files-intro = The vendor makes these files, and you download them from the vendor.
files-one-customer = One customer
files-other-customer = Choose another customer
files-partner = Your own account
files-lines = Detailed bill
files-lines-detail = A row for each charge
files-resources = Bill by resource
files-resources-detail = Charges added up for each server, disk or other resource
files-all-lines = All detailed bills
files-all-resources = All bills by resource
files-pack-detail = A ZIP archive with a file for each customer
files-commission = Commission statement
files-commission-detail = The commission that the vendor has worked out for you
files-ask = Get file
files-ask-named = Get file: { $name }
files-waiting = The vendor is making it…
files-check-again = Check again
files-slow = The file is still not ready after five minutes. Ask for it again later.
files-failed = The vendor did not give this file.
files-ready = From { $host }. The link lasts an hour.
files-download = Download
problem-no-file-so-early = The vendor has no such file for so early a month.
problem-month-not-billed = Available from the 5th of the next month.

find = Find
find-label = Find a customer
find-none = No customer matches.
find-more = Showing { $shown } of { $total }. Search to find the others.
