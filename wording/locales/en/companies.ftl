section-companies = Companies
company = Company
company-name = Name
company-owner = Owner
company-owner-hint = Your salesperson for them.
company-out-of-reach = It also has accounts on connections that you cannot see.
overdue-out-of-reach = This account's company has an overdue invoice
po-number = PO number
details-name-hint = Only if invoices should bear another.
details-net-days = A number of days
details-month-end = { $count ->
    [one] End of the next month
   *[other] End of the month, { $count } months on
    }
details-months-to-pay = Months to pay
details-prepaid = Prepaid
details-prepaid-detail = They pay before they use.
details-credit-limit = Credit limit
details-credit-limit-hint = In their billing currency, or else in your home currency.
tax-id-hint = Enter "none" if they have none.
tax-id-none = They have none
action-company-added = Company added
action-company-changed = Company details changed
action-companies-merged = Companies merged
action-account-moved = Account moved
action-contact-set = Contact saved
action-contact-removed = Contact removed
problem-company-name-taken = Another company has this name. Merge the two, or add something that tells them apart.
problem-no-such-company = There is no such company. It may have been merged into another.
problem-no-such-account = This connection has no such account.
problem-same-company = That is the same company, so nothing was changed.
problem-month-already-charged = The account has been invoiced for this month or a later one. Choose a later month, or cancel that invoice first.
problem-target-month-issued = That company has been invoiced for this month or a later one. Choose a later month, or cancel that invoice first.
problem-too-many-contacts = A company can have at most { $limit } contacts.
problem-contact-needs-email = Someone who gets invoices needs an email address.
problem-no-such-contact = There is no such contact. They may have been removed.
