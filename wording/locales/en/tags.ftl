section-tags = Tags
section-tagged-resources = Resources
tag-key = Key
tag-value = Value
tag-key-hint = Up to 128 letters, Chinese characters, digits and + - = . _ / @ :
tag-value-hint = Up to 256 of the same, or brackets. It may be empty.
tag-in-use = In use
tag-unused = Not in use
tag-for-bills = Splits bills
tags-none = There are no tags here
tags-delete-intro = Those that no resource carries will be deleted. This cannot be undone.
problem-tag-key-characters = Use only letters, Chinese characters, digits and + - = . _ / @ : with no spaces.
problem-tag-value-characters = Use only letters, Chinese characters, digits, + - = . _ / @ : and the brackets ( ) {"{"} {"}"} （ ） 【 】, with no spaces or commas.
problem-tag-reserved = It cannot begin with “ksc”, which the vendor keeps for itself.
problem-tag-in-use = A resource still carries it. Detach it first.
problem-tag-key-twice = A resource has one value for each key, so tick one at most for a key.
problem-tags-changed = Its tags have changed since the review, and it would have lost one that you did not see.
problem-project-ids = Enter the projects' numbers, with commas between them.

tagged-note = The vendor lists one type at a time, in the projects that you name. Project 0 is the default one.
tagged-kind = Type
tagged-projects = Project numbers
tagged-none-detail = The vendor looks only in the projects that are named above, or else in project 0. Try other project numbers, or another type.
resource-kind-kec = Servers (KEC)
resource-kind-ebs = Disks (EBS)
resource-kind-eip = Elastic IPs (EIP)
resource-kind-slb = Load balancers (SLB)
resource-kind-vpc = Networks (VPC)
resource-kind-nat = NAT gateways
resource-kind-krds = Databases (KRDS)
resource-kind-kcs = Redis (KCS)
resource-kind-epc = Bare metal (EPC)
resource-kind-ks3 = Buckets (KS3)
resource-kind-kce = Container clusters (KCE)
resource-kind-bws = Shared bandwidth (BWS)
tagged-every-kind = Every type
tagged-no-value = No value
retag-attach = Attach
retag-replace = Replace all
retag-detach = Detach
retag-detail-attach = Other keys are kept. The same key gets the new value.
retag-detail-replace = Only the ticked tags remain.
retag-detail-detach = Only the ticked tags go.
retag-intro = { $count ->
    [one] For one resource. You will see what it gains and loses first.
   *[other] For { $count } resources. You will see what each gains and loses first.
    }
retag-review = Nothing has been sent yet.
retag-nothing = That would change nothing.
retag-kept = Keeps
retag-added = Gains
retag-dropped = Loses
retag-losses = { $count ->
    [one] One tag will be taken off.
   *[other] { $count } tags will be taken off.
    }
problem-tags-busy = Someone else is changing its tags. Try again in a few minutes.
problem-tag-exists = This key already has this value.
