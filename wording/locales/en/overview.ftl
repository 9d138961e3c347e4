welcome-title = No vendor account is connected yet
welcome-admin = Add a connection with your partner key. Its customers, credit and bills will then appear here.
welcome-others = Ask an admin to add a connection.
welcome-unassigned = You have not been given a connection yet
welcome-unassigned-detail = Ask an admin to choose, under Users, which connections you may see.
overview-total = Your total credit
overview-total-note = Granted by the vendor
overview-allocated = Allocated to customers
overview-remaining = Remaining
overview-remaining-note = As the vendor reports it
overview-spend = Spend this month
overview-attention = Low on credit or in arrears
overview-attention-none = No customer is low on credit or in arrears.
overview-view-all = View all { $count }
overview-open = Credit changes not finished yet
overview-activity = Recent activity
overview-activity-none = What people change here will be listed.
overview-runway = Who runs out first
overview-runway-all = Rank all customers
overview-runway-none = No recent spend is known
overview-runway-none-detail = Customers are ranked once their bills for the last { $days } days have been read.
overview-allocated-by-distributor = Allocated, with sub-resellers
today = To do today
today-nothing = No request, unknown outcome, overdue customer or month is waiting for you.
today-unknown = { $count ->
    [one] Settle one unknown outcome
   *[other] Settle { $count } unknown outcomes
    }
today-unknown-others = { $count ->
    [one] One outcome is unknown
   *[other] { $count } outcomes are unknown
    }
today-unknown-detail = The vendor gave no clear answer
today-waiting = { $count ->
    [one] Decide on one request
   *[other] Decide on { $count } requests
    }
today-waiting-others = { $count ->
    [one] One request awaits an approver
   *[other] { $count } requests await an approver
    }
today-waiting-detail = Each needs a second person
