section-close = Month close
section-invoices = Invoices
invoices-none = No invoice has been issued to them yet.
document-invoice = Invoice
document-credit-note = Credit note
invoice-number = Number
invoice-terms = Terms
invoice-history = History
invoice-intro = { $number } to { $name }, for { $amount }.
invoice-cancelled = Cancelled
invoice-cancelled-by = Credit note { $number } has cancelled this invoice.
invoice-in-credit = In credit
invoice-settled = Settled
invoice-part-settled = Part settled
invoice-unpaid = Unpaid
corrects-named = Corrects { $number }
issued-named = Issued { $number }.
currency = Currency
subtotal = Subtotal
before-tax = Before tax
due-date = Due date
due-on = Due { $day }
invoice-date = Invoice date
bill-to = Bill to
file-format-pdf = PDF
file-format-xlsx = Excel
file-format-json = JSON (internal)
line-base = Base price
line-other = Other usage
line-late = Late change to the bill of { $month }
line-rounding = Rounding
line-credit = Credit
line-credited-before = Already credited by { $number }
line-credit-carried = Credit agreed in { $number }

checklist = Steps of the close
step-done = Done
step-to-do = To do
step-business = Your business needs a name
step-business-detail = Invoices carry it for good, so none can be issued or sent until an admin has entered it.
step-business-enter = Enter the name
step-vendor = The vendor closes the month
step-vendor-from = Bills can still change. Invoices can be issued from { $day }.
step-bills = Bills are whole and match the vendor's totals
step-rates = Currencies have their rates
step-fonts = The server can print every invoice
step-issue = Review and issue the invoices
step-email = Email them to customers
step-progress = { $done } of { $total }
step-mail-waiting = In the outbox: { $count }
step-mail-given-up = Could not be sent: { $count }
obstacle-month-open = Month not closed
obstacle-customers-unread = Customers not read
obstacle-customers-missing = Customers missing
obstacle-bill-incomplete = Bill incomplete
obstacle-bill-unchecked = Bill not checked
obstacle-bill-differs = Bill differs from the vendor's total
obstacle-bill-shrank = Bill is much smaller than it was
obstacle-unknown-currency = { $currency } is not a currency
obstacle-no-font = No font for { $script }
script = { $name ->
    [Han] Chinese
    [Hangul] Korean
    [Hiragana] Japanese
    [Katakana] Japanese
    [Common] a symbol or emoji
   *[other] { $name }
    }
obstacle-customer-left = Customer has left
obstacle-several-currencies = Several currencies
obstacle-no-rate = No rate from { $from } to { $to }
hindrance-month-open = The vendor has not closed this month, so its bills can still change.
hindrance-customers-unread = The customers have not been read from the vendor yet.
hindrance-customers-missing = The vendor counts { $count } more than the customers that it has listed, so someone may be unbilled. Refresh the customers.
hindrance-bill-incomplete = { $count ->
    [one] One bill has not been read whole since the month closed.
   *[other] { $count } bills have not been read whole since the month closed.
    }
hindrance-bill-unchecked = { $count ->
    [one] One bill has not been checked against the vendor's total yet.
   *[other] { $count } bills have not been checked against the vendor's totals yet.
    }
hindrance-bill-differs = { $count ->
    [one] One bill does not add up to the vendor's total.
   *[other] { $count } bills do not add up to the vendor's totals.
    }
hindrance-bill-shrank = { $count ->
    [one] One bill has vanished or lost much of its amount since an earlier reading.
   *[other] { $count } bills have vanished or lost much of their amounts since an earlier reading.
    }
hindrance-unknown-currency = { $count ->
    [one] One bill is in { $currency }, which is not a currency. Ask the vendor, or give the customer a billing currency.
   *[other] { $count } bills are in { $currency }, which is not a currency. Ask the vendor, or give the customers a billing currency.
    }
hindrance-no-font = { $count ->
    [one] One invoice needs a font for { $script }. Have one installed on the server, or reword its details.
   *[other] { $count } invoices need a font for { $script }. Have one installed on the server, or reword their details.
    }
hindrance-customer-left = { $count ->
    [one] One customer left before their bill was final, so it may lack their last days.
   *[other] { $count } customers left before their bills were final, so those may lack their last days.
    }
hindrance-several-currencies = { $count ->
    [one] One company has charges in several currencies, and needs a billing currency.
   *[other] { $count } companies have charges in several currencies, and need a billing currency.
    }
hindrance-no-rate = { $count ->
    [one] One invoice needs a rate from { $from } to { $to }.
   *[other] { $count } invoices need a rate from { $from } to { $to }.
    }
remedy-checks = See the checks
remedy-currency = Choose a billing currency
remedy-customers = See who
remedy-rate = Enter the { $to } rate
shown-all = All
shown-blocked = Held up
shown-ready = Ready to issue
shown-issued = Issued
shown-unpaid = Outstanding
shown-changed = Bill changed since
close-month = Close { $month }
close-unissued = Companies without an invoice: { $count }
close-drafts = Drafts: { $count }
close-issued-note = Invoices: { $count }. Credit notes are taken off.
close-none = Nobody has anything to be charged for this month.
close-zip = Internal archive (zip)
close-zip-customers = PDFs for customers (zip)
close-running = Issuing the invoices: { $done } of { $total }
close-running-detail = You can leave this page. The issuing goes on without it.
close-running-again = Check again
close-cut-off = The issuing stopped after { $done } of { $total }
close-cut-off-detail = Those that were issued stand. The others are still drafts, and you can issue them below.
close-unreadable = { $count ->
    [one] One customer left before their bill was read
   *[other] { $count } customers left before their bills were read
    }
close-unreadable-detail = The vendor no longer gives out their bills, so their usage is on no invoice. Look for it in the vendor's console.

draft = Draft
draft-pdf = Preview the PDF
draft-unknown = The figures appear once what is above has been dealt with.
draft-withheld = The great change to the bill of { $month } is left out, because no approver has accepted it.
issue-one = Issue for { $amount }
issue-all = { $count ->
    [one] Issue one invoice
   *[other] Issue { $count } invoices
    }
issue-title = Issue the invoices for { $month }
issue-numbered = { $count }, numbered from { $first }
issue-blocked = { $count ->
    [one] One company is held up, and is left for later.
   *[other] { $count } companies are held up, and are left for later.
    }
issue-withheld = { $count ->
    [one] One invoice leaves out a great change to an earlier bill, because no approver has accepted it.
   *[other] { $count } invoices leave out great changes to earlier bills, because no approver has accepted them.
    }
issue-final = An issued invoice cannot be edited
issue-final-detail = Only a credit note corrects it. Nothing is emailed until you say so.
issue-done = { $count ->
    [0] They had all been issued already.
    [one] Issued one invoice.
   *[other] Issued { $count } invoices.
    }
overrule = Issue it as it stands
overrule-detail = An approver can issue it from the lines that we have. Any that arrive later go on the next invoice. The customer does not see the reason.
overruled = Issued although the bill was not confirmed
shrunk = Is the smaller bill right?
shrunk-detail = An earlier reading came to { $before }, and the latest to { $now }. If the vendor answered wrongly, the next check puts that right. If the vendor's console shows the same, an approver can accept it.
shrunk-accept = Accept the bill at { $now }
shrunk-accepted = The bill is accepted as it is now.
late-waiting = The bill has changed since this was issued
late-carried = A late change of { $amount } to the bill was carried to { $number }.
late-list = Changes to bills that have been charged
late-title = Change to the bill of { $month }
late-charged = Charged so far
late-none = This bill holds just what has been charged, so there is nothing to decide.
late-unconfirmed = The changed bill has not matched the vendor's own total yet.
late-accept = Put { $amount } on the next invoice
late-decline = Decline it
late-review-not-needed = For the next invoice
late-review-waiting = Needs an approver
late-review-accepted = Accepted
late-review-declined = Declined
late-review-detail-not-needed = An issued invoice stands. The difference goes on the customer's next one.
late-review-detail-waiting = A change this great can come from one wrong reply, so it goes on no invoice until an approver accepts it. Compare it with the vendor's console.
late-review-detail-accepted = The change is accepted, and goes on the customer's next invoice.
late-review-detail-declined = The change is declined, and goes on no invoice.
alert-bill-changed = The bill of { $name } for { $month } has changed by { $amount } since it was charged. An approver must accept that before it goes on an invoice.

credit-note-new = Issue a credit note
credit-note-amount = Amount before tax ({ $currency })
credit-note-reason-hint = The customer reads this on the credit note.
credit-note-confirm = Credit { $amount } to { $name }
credit-note-earlier = { $who } has already credited { $amount } on this invoice, in { $number } at { $at }
correction = What it does
correction-reduce = Partial credit
correction-cancel = Cancel it, to issue it again
correction-cancel-without-reductions = Cancel it, and drop the earlier credits
correction-detail-reduce = The invoice stands, and the customer owes less.
correction-detail-cancel = The month becomes a draft again, at today's prices and details. What was paid or credited goes to the new invoice.
correction-detail-cancel-without-reductions = The same, but only payments go to the new invoice. Choose this if the corrected price makes up for the credits.
cancel-carries = Earlier credit notes took { $amount } off, before tax. The new invoice will take off the same.
cancel-drops = Earlier credit notes took { $amount } off, before tax. The new invoice will not.

email-one = Email it
email-again = Email it again
email-all = Email those not yet sent
email-title = Email { $number }
email-all-title = Email the invoices for { $month }
email-intro = The PDF goes with a short note in the customer's language.
email-confirm = { $count ->
    [one] Send one email
   *[other] Send { $count } emails
    }
email-queued = { $count ->
    [0] It was already sent or waiting to be, so nothing more was sent.
    [one] The email is in the outbox.
   *[other] { $count } emails are in the outbox.
    }
email-earlier = An email for it has been asked for before
email-no-server = No mail server is set
email-no-server-detail = An admin can set one under Settings. Until then, download the PDF and send it yourself.
email-unaddressed = Without an email address: { $count }
mail-state-waiting = In the outbox
mail-state-sent = Emailed
mail-state-given-up = Email failed
mail-failure = Last attempt: { $why }
alert-undelivered = Invoice { $number } could not be emailed to { $name }.

problem-no-such-draft = There is nothing to charge this company for this month.
problem-no-such-invoice = There is no such invoice. It may not have been issued yet.
problem-month-still-open = The vendor has not closed this month yet, so nothing was issued.
problem-draft-blocked = Something stands in the way of this invoice, so it was not issued.
problem-draft-outdated = A bill, a price or a detail changed while you were looking, so nothing was issued. Check the figures again.
problem-no-business-name = Your business has no name yet, so nothing was issued or sent. An admin can enter it under Settings.
problem-bill-changed-again = The bill has changed again, or a colleague has dealt with it, so nothing was decided. Look at it as it is now.
problem-bill-change-unaccepted = This month's bill has changed greatly, and a new invoice would charge it as it is now. So an approver has to accept that change, under Month close, before the invoice can be cancelled.
cancel-change-carried = { $number } carries a late change to this month's bill, at this invoice's prices. If a price or a rate was wrong, cancel that invoice too.
problem-invoice-not-standing = This is a credit note or a cancelled invoice, so nothing was changed.
problem-credited-meanwhile = A credit note for this invoice was issued just now, so no other was. Look at it before you add one.
problem-above-invoice = That is more than is left of the invoice before tax.
problem-no-billing-email = Enter an address under the company's billing details.
problem-mailing-outdated = The invoices, their addresses or the email's words have changed since you looked. Nothing was sent. Check them again.
problem-no-font = The PDF needs characters that no font on the server has. Ask an admin to install one, such as Debian's fonts-noto-cjk, or to name one with DESK_PDF_FONT.
no-font-for = { $advice } ({ $characters })
obstacle-late-change-unconfirmed = A change to an earlier bill is not confirmed
hindrance-late-change-unconfirmed = { $count ->
    [one] One customer has a change to an earlier bill that has not matched the vendor's total yet.
   *[other] { $count } customers have changes to earlier bills that have not matched the vendor's totals yet.
    }
draft-held-up = This holds up the invoice.
close-earlier = An earlier month is not fully closed
invoice-replaces = This replaces { $number }, which was cancelled.
credit-deducted = Already paid or credited
credit-since = Paid or credited since
credit-taken-back = Payment taken back since
amount-due = Amount due
line-bill-currency = Currency of the bill
invoice-files = Files
invoice-date-hint = Any day from the last of the month through today. The days to pay count from it.
invoice-kind = Kind
invoice-for = For
invoice-one-off = One-off
invoice-status-due = Status and due date
invoice-status-outstanding = Outstanding
invoice-status-overdue = Overdue
invoice-status-settled = Settled
invoice-status-cancelled = Cancelled
invoice-status-unsent = Not emailed
invoices-search = Number or company
invoices-from = Dated from
invoices-to = Dated to
invoices-total = Invoiced
invoices-found = Documents: { $count }. Credit notes are taken off.
invoices-none-yet = Nothing has been issued yet. Invoices come from Month close.
document-opening = Opening item
opening-item-detail = It comes from your earlier system, where it is dated { $day }. It counts here only as money owed or held, with no revenue or tax.
action-opening-item-set = Opening item entered
action-opening-item-removed = Opening item removed
title-statement = Statement
title-invoice = Invoice
title-tax-invoice = Tax invoice
line-tiers = Volume adjustment
line-tier-discount = Volume discount
line-minimum = Monthly minimum
line-made-up = Makes usage up to { $amount }
step-tax = Tax invoices have all that they must carry
obstacle-business-incomplete = Your business's details are incomplete
obstacle-no-address = No address
obstacle-no-tax-id = No tax id
obstacle-no-tax-code = No tax code
hindrance-business-incomplete = A tax invoice needs your business's name, address, tax id and home currency.
hindrance-no-address = { $count ->
    [one] One company has no address.
   *[other] { $count } companies have no address.
    }
hindrance-no-tax-id = { $count ->
    [one] One company has no tax id.
   *[other] { $count } companies have no tax id.
    }
hindrance-no-tax-code = { $count ->
    [one] One company has no tax code, and there is no default.
   *[other] { $count } companies have no tax code, and there is no default.
    }
remedy-business = Complete them
shown-unusual = Far from last month
draft-last-month = Last month: { $amount } before tax
draft-held-up-by = This holds up the whole invoice. The account is { $account }.
issue-it = Issue it
issue-unusual = { $count ->
    [one] One draft is more than half above or below last month's invoice.
   *[other] { $count } drafts are more than half above or below last month's invoices.
    }
credit-note-part = Off the part with
problem-dated-too-early = An invoice cannot be dated before the end of the period that it is for.
problem-dated-in-future = An invoice cannot be dated after today.
problem-not-our-document = This is an opening item from your earlier system, so the desk has no document for it.
problem-account-archived = An account on this invoice is on an archived connection, and a new invoice would leave it out. Have an admin bring that connection back, or give a partial credit.
