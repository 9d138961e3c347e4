approvals-waiting = Waiting
approvals-ended = Ended
approvals-request = Request
approvals-none = Nothing is waiting for approval
approvals-none-ended = No request has ended yet
subject-allocation = Credit change
subject-batch = Bulk credit
subject-rule = Automatic top-up
verdict-waiting = Waiting
verdict-approved = Approved
verdict-rejected = Rejected
verdict-withdrawn = Withdrawn
verdict-expired = Expired
need-threshold = It is over the threshold for one request.
need-daily-limit = It goes over what one person may move in 24 hours.
need-emptying = It leaves an account with no credit.

approval-open = Open the request
approval-expires = Expires { $time }
approval-by-you = { $name } (you)
approval-asked-by = Asked by
approval-why = Why
approval-available = Available
approval-see-rows = { $count ->
    [one] See the row
   *[other] See all { $count } rows
    }
approval-cannot = This cannot be approved as things stand.
approval-total-moved = Total credit was { $then } when this was asked for, and is { $now } now.
approval-total-moved-detail = Check in their history that it has not been done already.
approval-other-open = Another change to their credit has not finished.
approval-other-open-detail = Both may apply, so check that they are not the same payment.
approval-outdated-rows = { $count ->
    [one] 1 row reclaims more than it now can, and will not apply.
   *[other] { $count } rows reclaim more than they now can, and will not apply.
    }
approval-needs-approver = An approver or an admin decides on this.
approval-comment-hint = Optional. The requester sees it, and the audit log keeps it.
approval-withdraw = Cancel my request
approval-reject = Reject
approval-rejected = Rejected the request for { $name }. No credit was moved.
approve-allocate = Approve: add { $amount } to { $name }
approve-reclaim = Approve: reclaim { $amount } from { $name }
approve-batch = { $count ->
    [one] Approve: move { $amount } for 1 customer
   *[other] Approve: move { $amount } for { $count } customers
    }
approve-rule = Approve: up to { $amount } a month to { $name }

policy = Approval rules
policy-edit = Edit the rules
policy-off = Nothing needs approval.
policy-on = { $hours ->
    [one] A second person approves: { $cases }; suspending or resuming. Requests expire after an hour.
   *[other] A second person approves: { $cases }; suspending or resuming. Requests expire after { $hours } hours.
    }
policy-over-threshold = over { $amount } at once
policy-over-limit = over { $amount } by one person in 24 hours
policy-to-zero = reclaiming to zero
policy-intro = Adding and reclaiming count alike. A batch counts with its total, and a top-up rule with its monthly cap. With any rule on, suspending and resuming a customer need approval too.
policy-alone = You are the only one who can approve.
policy-alone-detail = Nobody approves their own requests, so add an approver under Users.
policy-threshold = Most for one request without approval (USD)
policy-threshold-hint = Leave it blank for no threshold. With 0, everything needs approval.
policy-limit = Most for one person in 24 hours without approval (USD)
policy-limit-hint = Without it, a large amount can be split into small ones. Leave it blank for no limit.
policy-emptying = Reclaiming to zero
policy-emptying-off = Like any other change
policy-emptying-off-detail = Only its amount counts.
policy-emptying-on = Always needs approval
policy-emptying-on-detail = It can suspend the customer.
policy-expiry = Hours until a request expires
policy-saved = Approval rules saved. They apply to new requests.
second-person = Should large changes of credit need a second person?
second-person-over-a-thousand = Yes, above $1,000
second-person-detail-over-a-thousand = Another approver or admin agrees first, to suspensions too.
second-person-over-ten-thousand = Yes, above $10,000
second-person-detail-over-ten-thousand = The same, with a higher limit. You can change the amount under Settings.
second-person-never = No
second-person-detail-never = Anyone who may move credit can move any amount alone.
second-person-undecided = Nobody has decided yet. Until you do, anyone who may move credit can move any amount alone.
second-person-decide = Decide now
ask-for-approval = Ask for approval: { $act }
