section-receivables = Receivables
receivables-none = Nobody owes anything on an invoice.
ageing = Balances
owed = Owed
held = Held for them
held-detail = Paid or credited beyond their invoices
outstanding = Outstanding
owes = Owes { $amount }
holds = { $amount } held for them
owes-nothing = Nothing owed
age-not-due = Not yet due
age-one-month = 1–30 days
age-two-months = 31–60 days
age-three-months = 61–90 days
age-older = Over 90 days
overdue = Overdue
overdue-none = Nobody is overdue.
overdue-days = { $count ->
    [one] 1 day overdue
   *[other] { $count } days overdue
    }
overdue-longest = { $count ->
    [one] For up to 1 day
   *[other] For up to { $count } days
    }
overdue-title = { $name } is overdue with { $amount }
overdue-detail = Payment was due on { $day }. Automatic top-up is on hold until it has been recorded.
overdue-several = { $count ->
    [one] One customer is overdue
   *[other] { $count } customers are overdue
    }
hold-overdue = The customer has an overdue invoice.
alert-overdue = { $name } is overdue with { $amount }, which was due on { $day }.
alert-topic-receivables = Overdue invoices
alert-topic-detail-receivables = A customer has not paid in time, or an invoice could not be emailed.

payments = Payments
payments-none = No payment was recorded in this month.
payments-none-detail = To record one, open the customer under Balances.
payment-record = Record a payment
payment-intro = For { $number } to { $name }, on which { $amount } is still owed.
payment-amount = Amount received ({ $currency })
payment-amount-hint = It may be a part. Anything over goes to their other invoices, the earliest due first.
payment-received = Received on
payment-reference = Bank reference (optional)
payment-recorded = Recorded
payment-done = Recorded { $amount } from { $name }.
console-reminder = Once a month is paid in full, confirm its bill in the vendor's console. Only that gives them their credit back. This concerns { $month }.
console-unconfirmed = The vendor last showed this bill as not fully paid
payment-reverse = Reverse
payment-reverse-named = Reverse { $amount } on { $number }
payment-reverse-title = Reverse a payment
payment-reverse-intro = The payment stays on record, and a new entry takes it back.
payment-reverse-done = The payment has been reversed.
payment-reversed = Reversed
payment-reversal = Reversal
problem-no-such-payment = There is no payment with this id.
problem-above-owed = That is more than they owe in all. Check that it has not been recorded already.
problem-not-a-day = Enter a recent day as YYYY-MM-DD.
problem-day-in-future = That day has not come yet.
problem-day-before-invoice = That is before the month that this invoice is for. Check the year and the month.
payment-meant = It is right: record it all the same
payment-meant-detail = Anything beyond what they owe is kept as credit for their next invoice.
payment-part = { $amount } is still owed on { $number }.
problem-payment-repeated = A payment of this amount from them on this day has been recorded already.
refund = Refund
refund-record = Record a refund
refund-intro = { $name } is in credit by { $amount }.
refund-amount = Amount paid back ({ $currency })
refund-day = Paid back on
refund-hint = This only records it. No money is sent.
refund-done = Recorded a refund of { $amount } to { $name }.
problem-above-credit = That is more than they are in credit by.
journal-recorded = Journal of all recorded this month
