section-status = Status
error-request-id = { $error } It is logged under the request id { $id }.

nodes = Servers
node-running = Running
node-silent = Silent
node-seen = Last heard from { $ago }
node-this-one = It served this page
node-version = Version
node-started = Started

outbox = Outbox
outbox-waiting = Waiting
outbox-abandoned = Given up
outbox-delivered = Last delivered { $ago }

syncs = Syncs
syncs-kind = Data
syncs-last-success = Last success
syncs-not-permitted = Not permitted
syncs-on-change = Runs only when a customer's credit has changed
sync-kind-customers = Customers
sync-kind-credit = Credit
sync-kind-histories = Allocation histories
sync-kind-bills = Bills
sync-kind-bill-checks = Checks of bills
sync-kind-costs = Your own cost
sync-kind-sub-resellers = Sub-resellers
sync-kind-vouchers = Vouchers
sync-kind-balance = Account balance
sync-kind-quotas = Quotas
outbox-invoices = Invoices waiting to be emailed: { $count }
