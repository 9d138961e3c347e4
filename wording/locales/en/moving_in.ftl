column-company = Company
column-connection = Connection
column-account = Account
column-legal-name = Legal name
column-address = Address
column-tax-id = Tax ID
column-tax-code = Tax code
column-currency = Currency
column-days-to-pay = Days to pay
column-email = Email
column-language = Language
column-po-number = PO number
column-price-list = Price list
column-owner = Owner
column-prepaid = Prepaid
column-credit-limit = Credit limit
column-basis = Basis
column-percent = Percent
column-above = Above
column-from = From
column-to = To
column-tier-kind = Tier kind
column-only-on = Only on
column-number = Number
column-date = Date
column-due = Due
column-rate = Rate
import-companies = Import companies
import-prices = Import prices
import-open-items = Import open items
import-intro-companies = Download the table, edit it, and upload it again. It has one row for each account. Give several accounts the same Company, and they get one invoice.
import-intro-prices = One row for each rule, and one more for each of its tiers. Percent is 10 for a markup of 10%, and -5 for a discount of 5%. With neither a Company nor a Price list, a rule is for everyone.
import-intro-open-items = One row for each invoice that is unpaid in your earlier system, with the amount that is outstanding. A negative amount is a deposit. They count as neither revenue nor tax.
import-rules-companies = A blank cell leaves that detail as it is, and a dash (-) clears it. Accounts that you leave out stay where they are.
import-rules-prices = A tier starts at the monthly total under Above. With a blank From, a rule applies to the months that have yet to be invoiced. Rules that you leave out stay, as do fees and minimums.
import-rules-open-items = To correct an item, upload it again under its number. An amount of 0 removes it. Items that you leave out stay.
import-download = Start from what is here now:
import-not-stored = Preview. Nothing has been stored.
import-confirm = { $count ->
    [one] Make this change
   *[other] Make these { $count } changes
    }
import-done = { $count ->
    [one] The import made 1 change.
   *[other] The import made { $count } changes.
    }
import-nothing = Everything in this table is already so. There is nothing to change.
import-problems = { $count ->
    [one] One thing is wrong, so none of this table can be imported.
   *[other] { $count } things are wrong, so none of this table can be imported.
    }
import-ignored = These columns are not read: { $headings }
import-ignored-detail = If one of them should count, give it the heading that it has in the download.
import-merges = { $count ->
    [one] One company that has invoices or open items would be merged into another. That cannot be undone.
   *[other] { $count } companies that have invoices or open items would be merged into others. That cannot be undone.
    }
import-changes = Changes
import-unpaid = Unpaid invoices to enter
import-deposits = Deposits to enter
import-list-added = There is no such price list yet, so it is added.
import-company-added = There is no such company yet, so it is added.
import-renamed = Renamed
import-renamed-from = It was called { $name }.
import-merged = Merged
import-merged-from = It takes over { $name }.
import-merged-documents = { $count ->
    [one] One invoice or open item comes with it.
   *[other] { $count } invoices and open items come with it.
    }
import-merged-list = The price list { $name } no longer applies to those accounts.
import-moved = Moved
import-moved-from = Account { $account } on { $connection } leaves { $name }, from { $month }.
import-removed = Removed
import-invoice = { $number } · { $amount } · dated { $date }, due { $due }
import-deposit = { $number } · deposit of { $amount } · dated { $date }
first-steps = Steps to your first invoice
step-optional = Optional
first-step-for-admin = Ask an admin to do this.
first-step-connection = Connect your vendor account
first-step-business = Enter your business details and tax
first-step-companies = Group accounts into companies
first-step-prices = Set your prices
first-step-open-items = Bring in what is outstanding
first-step-close = Close your first month
first-step-detail-connection = Its accounts and their bills are then read for you.
first-step-detail-business = Your name, address and tax id are printed on every invoice.
first-step-detail-companies = Each account starts as a company of its own. One spreadsheet groups them and gives their addresses.
first-step-detail-prices = Without any, companies pay what the vendor bills them.
first-step-detail-open-items = Unpaid invoices and deposits from your earlier system.
first-step-detail-close = Look over the drafts and issue them. This list then goes away.
problem-row-repeats = Row { $limit } has this already. Keep only one of them.
problem-row-contradicts = Row { $limit } says something else. Make them the same, or leave one blank.
problem-unknown-company = No company has this name. Spell it as the list of companies does, or import the companies first.
problem-unknown-connection = There is no connection with this name. The download shows each account's.
problem-unknown-product = No bill has had a product with this name or code. Spell it as the bills do, or leave it blank for all products.
problem-unknown-limit = Name a connection, or one of the company's accounts in the form connection/account.
problem-out-of-reach = This reaches beyond your connections. Ask someone who works on all of them.
problem-not-terms = Enter a number of days, such as 30, or EOM+1 for the end of the next month.
problem-not-a-language = Enter English or Chinese.
problem-not-yes-or-no = Enter yes or no.
problem-not-a-basis = Enter “customer price” or “list price”.
problem-not-a-tier-kind = Enter “graduated” or “volume”.
problem-company-and-list = A rule is for a company or for a price list, so leave one of them blank. A company is given its price list in the table of companies.
problem-signed-percent-range = Enter a percentage from -100 to 1,000. A discount has a minus sign.
problem-too-many-tiers = A rule can have at most { $limit } tiers.
problem-row-ties = Row { $limit } prices the same thing from the same month. Remove one of them. If they are tiers of one rule, give them the same Basis, From and To.
problem-not-an-item-number = A number needs at least one letter or digit.
problem-item-number-taken = Another document has this number. Add something to tell them apart, such as OLD- in front.
problem-item-of-another = Another company's open item has this number. Give this one another, or first remove that one with an amount of 0.
problem-item-in-use = This item has had a payment, or an invoice has drawn on it, so it can no longer be changed or removed.
problem-due-before-date = It cannot be due before its date.
problem-rate-of-home-currency = This item is in your home currency, so leave its rate blank.
problem-preview-outdated = Something has changed since you saw the preview, so nothing was stored. This is the preview as it stands now.
problem-no-such-upload = There is no upload at this address. Only your last three are kept, for a day, and only you can see them.
problem-name-alike = Row { $limit } has nearly the same name. Spell them alike if they are one company, and otherwise tell them apart by more than punctuation.
problem-list-name-alike = Another price list has nearly the same name. Spell them alike if they are one, and otherwise tell them apart by more than punctuation.
problem-only-a-name = This row has only a name, which no company has yet. Give it an account or a detail such as Days to pay, or delete the row.
import-tiny-percent = Some of these rules change prices by less than 1%. If 0.08 is meant as 8%, write 8.
problem-unread-holder = This column is not read, and without a Company or Price list column every rule would be for everyone. Give it one of those headings. If you do mean everyone, add an empty Company column.
problem-unread-product = This column names products but is not read, so the rules would be for all products. Give it the heading Product.
