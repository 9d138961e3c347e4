section-prices = Prices
price = Price
prices-none = The vendor's customer price, unchanged
prices-in-force = Prices in force
price-add-rule = Add a rule
price-add-item = Add a fee or credit
price-edit-rule = Edit the rule
price-edit-item = Edit the fee or credit
price-save-rule = Save the rule
price-save-item = Save the fee or credit
price-remove-rule = Remove the rule
price-remove-item = Remove the fee or credit
price-product = Product
price-saved = Saved. It counts from { $month }, for invoices that have not been issued.
price-removed = Removed. Drafts no longer use it.
price-everyone = Everyone
price-all-products = All products
price-basis = Start from
basis-customer-price = Customer price
basis-list-price = List price
basis-detail-customer-price = What the vendor bills them, after its discounts and vouchers.
basis-detail-list-price = The vendor's price before discounts, less vouchers.
price-rule-direction = Markup or discount
rule-direction-up = Markup
rule-direction-down = Discount
price-item-direction = Fee or credit
item-direction-up = A fee, which they pay
item-direction-down = A credit, which lowers their total
price-percent = Percent
price-size = Amount or percent
price-unit = In
price-unit-percent = Percent of usage
price-description-hint = The customer reads this on the invoice.
price-recurrence = How often
recurrence-once = Once
recurrence-monthly = Every month
recurrence-detail-once = On the first month's invoice only.
recurrence-detail-monthly = From the first month to the last.
price-months = Months
price-first = First month
price-last = Last month
price-no-end = No end
price-ended = Ended
price-preview = Preview the effect
price-customer-plus = Customer price plus { $percent }
price-customer-less = Customer price less { $percent }
price-list-plus = List price plus { $percent }
price-list-less = List price less { $percent }
price-share = { $percent } of usage
months-from = From { $first }
months-only = { $first } only
months-between = { $first } to { $last }
price-was = Before
price-becomes = After
effect-on = Effect on the bills of { $month }, before tax
effect-on-as = Effect on the bills of { $month } at the prices of { $other }, before tax
effect-none = No company's total would change.
effect-total = All { $count } affected
effect-issued = { $count ->
    [one] One invoice for these months has been issued
   *[other] { $count } invoices for these months have been issued
    }
effect-issued-detail = What has been issued keeps its prices. To correct it, issue a credit note.

details = Billing details
details-intro = For the invoices of { $name }. Those already issued stay as they are.
details-saved = Billing details saved.
details-name = Legal name
details-address = Address
details-tax-percent = Tax rate (percent)
details-terms = Payment terms
details-payment-days = Days to pay
details-days = { $count ->
    [one] 1 day
   *[other] { $count } days
    }
details-currency = Billing currency
details-bill-currency = Same as its bills
details-language = Language
details-emails = Send to
details-emails-hint = One or more addresses, with commas between. Without any, a company with one account gets invoices at the vendor's address for it.
tax = Tax
tax-id = Tax id
tax-at = Tax at { $percent }

exchange-rate = Exchange rate
rate-title = Exchange rate for { $month }
rate-intro = It applies to this month's invoices that have not been issued.
rate-label = { $to } for 1 { $from }
rate-hint = Such as 7.1250 or 25400.
rate-ask-which = That can be read in two ways, so nothing is saved yet. Which do you mean?
rate-ask-first = This is the first rate for these currencies. Check it, and save again.
rate-ask-far = This is far from the rate for { $month }, { $rate }. Check it, and save again.
rate-sample = { $before } becomes { $after }
rate-earlier = The month before: { $rate }.
rate-change = Change the { $to } rate

problem-no-such-price = There is no rule, fee or credit with this id. It may have been removed.
problem-not-a-number = Enter a number in digits, such as 12.5.
problem-not-above-zero = Enter a number above zero.
problem-number-too-large = This number is too large.
problem-too-many-decimals = Use at most { $limit } decimals.
problem-percent-range = Enter a percentage from 0 to { $limit }, without a sign.
problem-days-range = Enter a number of days from 0 to { $limit }.
problem-form-sent-before = This form was already sent with other values, which were saved. Nothing more was changed. Check what was saved before you try again.
problem-last-before-first = The last month cannot be before the first.
problem-rule-ties = Another such price for the same companies and products begins in this month. Edit that one, or choose another month.
problem-month-issued = That month has been issued, so this would reach no invoice. Choose a later month.
section-margin = Margin
price-list = Price list
price-list-none = None
price-lists = Price lists
price-lists-none = No price lists
price-lists-none-detail = A price list is a set of prices that many companies share. You choose it in each company's billing details.
price-list-add = Add a price list
price-list-edit = Rename or remove
price-list-remove = Remove it and its prices
price-list-removed = The price list has been removed.
price-list-used = { $count ->
    [one] One company has it
   *[other] { $count } companies have it
    }
prices-for-everyone = For everyone
prices-of-companies = Companies' own
prices-none-detail = Add a rule for a markup or a discount, a fee or credit for a line of your own, or a monthly minimum.
prices-note = One rule prices each product. A company's own rules come first, then its price list's, then those for everyone. Within each of these, a rule for the product beats one for all products, and a later first month beats an earlier one: a discount from March interrupts a markup from January. All fees that are in force are added.
price-holder = For
price-subject = What
price-for-everyone = For everyone
price-of-list = Price list { $name }
price-own = Its own price
price-applies-to = Applies to
price-all-accounts = All accounts
price-only-connection = Only accounts on { $name }
price-only-account = Only { $name } ({ $id })
price-add-minimum = Add a minimum
price-edit-minimum = Edit the monthly minimum
price-save-minimum = Save the minimum
price-remove-minimum = Remove the minimum
price-minimum-hint = A month's usage below this is made up to it. Zero lifts a wider minimum.
price-bounds = Floor and cap, for a fee in percent
price-floor = At least
price-cap = At most
price-at-least = at least { $amount }
price-at-most = at most { $amount }
tiers = Tiers, for a larger monthly total
tiers-hint = The total is that of all the company's accounts, before this rule. Give a discount a minus, as in -10.
tiers-kind = How tiers apply
tier-kind-graduated = Graduated
tier-kind-volume = Volume
tier-kind-detail-graduated = Each percentage is for the part above its amount.
tier-kind-detail-volume = The highest tier reached applies to the whole total.
tier-above = Tier { $number }: above
tier-percent = Tier { $number }: percent
tier-step = above { $amount }, { $price }
tier-plus = plus { $percent }
tier-less = less { $percent }
effect-below-cost = { $count ->
    [one] One company would buy below your cost
   *[other] { $count } companies would buy below your cost
    }
effect-loss = { $what } would bring in { $revenue }, and cost you { $cost }.
effect-unknown = { $count ->
    [one] One company is left out, because an exchange rate is missing
   *[other] { $count } companies are left out, because an exchange rate is missing
    }
action-price-list-set = Price list named
action-price-list-removed = Price list removed
problem-no-such-price-list = There is no such price list.
problem-price-list-in-use = A company has this price list, so it was not removed.
problem-tiers-out-of-order = Each tier must start above the one before it.
problem-cap-below-floor = The cap cannot be below the floor.
problem-bounds-need-fee = Only a fee in percent can have a floor or a cap.
problem-bounded-fee-on-several-accounts = One of the companies has a fee with a floor or a cap on several accounts together, which a merge would spread over the other's. End or remove that fee first, and add it again afterwards.
months-until = Up to { $last }
