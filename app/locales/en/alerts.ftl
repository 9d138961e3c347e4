alert = Alert
alerts-open = Current
alerts-cleared = Cleared
alerts-none = There are no alerts
alerts-none-cleared = No alert has cleared in the last 90 days
alerts-mark-seen = Mark all as seen
alert-raised = Raised ({ $zone })
alert-new = New
alert-seen = Seen by { $name }
alert-cleared = Cleared { $time }
alert-topic-low-credit = Low credit
alert-topic-approvals = Approvals
alert-topic-outcomes = Unknown outcomes
alert-topic-sync = Failing updates
alert-topic-detail-low-credit = Of a customer, or your own.
alert-topic-detail-approvals = A request is waiting.
alert-topic-detail-outcomes = A credit change or a suspension got no answer.
alert-topic-detail-sync = The vendor cannot be read.

alert-on = {"["}{ $connection }] { $sentence }
alert-digest = Reseller Desk: { $count } alerts
alert-test = This is a test from Reseller Desk. Alerts will arrive here.
alert-customer-low = { $name } ({ $uin }) is down to { $available }, { $why }.
alert-pool-low = Your own remaining credit is down to { $available }, { $why }.
alert-below-amount = less than { $amount }
alert-below-percent = less than { $percent }% of total credit
alert-below-days = { $count ->
    [one] less than a day of spend
   *[other] less than { $count } days of spend
    }
alert-top-up-held = { $name } is low on credit and is not being topped up. { $why }
alert-approval = { $who } asks for approval of { $amount } for { $name }.
alert-approval-batch = { $who } asks for approval of a batch that moves { $amount } ({ $name }).
alert-approval-rule = { $who } asks for approval to top up { $name } by up to { $amount } a month.
alert-unknown = It is not known whether { $amount } reached { $name }. Do not enter it again.
alert-applied-after-all = The vendor's history shows that { $amount } for { $name } did apply, though it was thought not to. Check that nobody entered it again.
alert-not-moved = No credit moved: { $amount } for { $name } did not take effect. Enter it again if it is still wanted.
alert-rows-not-moved = Some rows of the batch “{ $name }” moved no credit. Its page says which, and why.
alert-sync = { $part } cannot be updated. { $why }
sync-part-customers = Customers and credit
sync-part-histories = Allocation histories
sync-part-bills = Bills
sync-part-costs = Your own cost

thresholds-of = Alerts for { $name }
thresholds-pool = Your own credit
thresholds-customers = Every customer's credit
thresholds-customer = Low-credit alert
thresholds-below = Below { $list }
thresholds-off = No alert
thresholds-inherited = As for every customer
thresholds-intro = An alert is raised once each time available credit falls below one of these. Leave blank those you do not want.
thresholds-amount = Amount (USD)
thresholds-percent = Percent of total credit
thresholds-days = Days left at the recent rate of spend
thresholds-reset = Use those for every customer
thresholds-saved = Thresholds saved.
alert-since-cleared = { $text } (This has since been resolved.)
