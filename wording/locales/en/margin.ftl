margin = Margin
revenue = Revenue
cost = Cost
unknown = Unknown
revenue-note = At your prices, before tax
cost-note = What the vendor charges you for customers
margin-percent = Margin %
margin-by-customer = By customer
margin-by-product = By product
margin-by-month = By month
margin-subject-customer = Customer
margin-subject-product = Product
margin-subject-month = Month
margin-items = Fees, credits and credit notes
margin-none = There is no revenue or cost for this month.
margin-left-out = Leaves out { $amount } of revenue whose cost is unknown
margin-uncosted = Revenue of unknown cost
below-cost = Below cost
margin-below = { $count ->
    [one] One customer is sold below cost.
   *[other] { $count } customers are sold below cost.
    }
margin-incomplete = { $count ->
    [one] One customer's bill is incomplete
   *[other] { $count } customers' bills are incomplete
    }
margin-incomplete-detail = Their revenue is unknown, so the margin leaves them out.
margin-unowned = { $amount } of cost belongs to no customer. It is listed at the foot of this page.
unowned = Cost that belongs to no customer
unowned-owner = Account
unowned-nobody = No account named
unowned-detail = Such as your own use, or that of a sub-reseller's customers. It is not in the figures above.
cost-unknown = This month's cost is unknown
cost-unread = It has not been read from the vendor, which keeps 18 months. Invoices can be issued without it.
cost-not-permitted = This key may not read your own bill. Give it the billing service's DescribeBillDetail permission. Invoices can be issued without it.
cost-stale = The cost could not be read again, so it may be out of date
cost-provisional = The month was still open when its cost was read, so the margin can change.
