customers-filter = Filter customers
filter-current = All
filter-attention = Low or in arrears
filter-low = Low credit
filter-in-arrears = In arrears
filter-no-credit = No credit
filter-former = Former
standing-good = Good
standing-low = Low credit
standing-in-arrears = In arrears
standing-no-credit = No credit
standing-former = Former customer
customers-none = No customers yet
customers-none-detail = They appear here once they are bound to your account at the vendor and have been read.
customers-none-in-filter = No customer is in this group
customers-none-in-filter-detail = Customers move between groups as their credit changes.
customers-no-match = No customer here matches “{ $search }”
customers-no-match-detail = Try a part of the name, UIN, email or remark.
customers-show-all = Show all customers

profile = Profile
profile-email = Email
profile-phone = Phone
profile-verification = Verification
profile-account-status = Account status
profile-since = Customer since
verification-company = Verified company
verification-individual = Verified individual
verification-verified = Verified
verification-in-review = In review
verification-rejected = Rejected
verification-not-verified = Not verified
account-normal = Normal
account-kept-in-service = Kept in service, even in arrears
account-forced-into-arrears = Suspended as in arrears
account-other = The vendor's status { $code }

remark = Remark
remark-none = No remark
remark-edit = Edit remark
remark-hint = Up to { $limit } characters. It also shows in the vendor's console.
remark-saved = Remark saved.
credit-control = Credit control
runway = Days left
runway-daily-spend = Spend a day
runway-out = Run out
runway-hours = Under a day
runway-days = { $count ->
    [one] 1 day
   *[other] { $count } days
    }
runway-long = Over a year
runway-rate = At { $amount } a day ({ $days }-day average)
runway-idle = No spend in the last { $days } days
runway-unknown = Recent bills are unread or not in dollars
