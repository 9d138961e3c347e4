problem-required = Fill this in.
problem-too-long = Use at most { $limit } characters.
problem-too-short = Use at least { $limit } characters.
problem-control-characters = This holds invisible control characters. Type it instead of pasting it.
problem-not-a-choice = Pick one of the choices offered.
problem-not-in-range = Use a whole number from 1 to { $limit }.

problem-amount-not-a-number = Enter an amount in digits, such as 1,000.50.
problem-amount-exponent = Write the number out in full, without an exponent.
problem-amount-separators = This could be read in two ways. Use a point before the cents, and commas only between thousands, as in 1,000.50.
problem-amount-too-precise = Credit moves in whole cents, so use at most two decimals.
problem-amount-too-large = The amount must be less than $100,000,000.
problem-amount-other-currency = Credit is in US dollars. Enter the amount in dollars.
problem-amount-zero = Enter an amount other than zero.
problem-amount-negative = To take credit back, use “Reclaim credit” instead of a minus sign.
problem-amount-above-available = That is more than they have available. Credit that was already spent cannot be reclaimed.
problem-key-reused = This request was already sent with different details, so nothing more was done. Check their history before you send it anew.
problem-review-outdated = Their credit changed while you were reviewing, so nothing was sent. Check the figures again.
problem-allocation-not-waiting = It can no longer be cancelled, because it is no longer waiting.

problem-not-a-uin = A UIN is made of digits only.
problem-unknown-customer = This connection has no customer with this UIN. If they are new, refresh the customers first.
problem-former-customer = The vendor no longer lists them under your account. Their records stay here, but cannot be changed.
problem-not-a-month = Write the month as YYYY-MM, such as 2026-01.
problem-month-in-future = That month has not begun yet.

problem-name-characters = Start with a letter or digit, and use only those, spaces and - _ . @ +
problem-name-taken = That name is already in use.
problem-passwords-differ = The two passwords are not the same.
problem-wrong-credentials = The username or password is wrong.
problem-too-many-attempts = Too many wrong passwords for this name. Try again in { $limit } min.
problem-setup-link-invalid = This set-up link was already used, has expired or is incomplete. While there is no admin, restarting the server prints a new one.
problem-last-admin = This is the only admin, so nothing was changed. Make someone else an admin first.
problem-user-disabled = That user is disabled.

problem-key-characters = A key has no spaces and only plain Latin letters, digits and signs. Copy it again.
problem-endpoint-invalid = Give only the scheme and host, with a port if needed, such as https://gateway.example.
problem-endpoint-not-https = Use https. Plain http is allowed only to this same machine.
problem-connection-has-allocations = This connection has moved credit, so it is kept as the record of that. Nothing was changed.
problem-allocation-settled = Its outcome has been settled meanwhile, so your decision was not recorded.
problem-no-evidence-yet = Too early: the vendor's records have not been read yet.
problem-may-still-arrive = Too early: the request can still reach the vendor, for 11 minutes after it was sent.
problem-evidence-changed = The vendor's records have changed since you opened this page, so nothing was recorded. Look at them again.
problem-own-allocation = You asked for this change, so another approver must decide its outcome.

problem-limit-negative = Leave out the minus sign.
problem-own-request = This is your own request, so another approver must decide on it.
problem-nothing-to-approve = This allocation did not need approval.
problem-part-of-batch = This is one row of a batch, which is approved, rejected or withdrawn as a whole.
problem-request-ended = This request is no longer waiting, so nothing was changed.
problem-now-leaves-nothing = This would now leave them with no credit, which it did not when it was asked for. Reject it, so that it can be asked for anew.

problem-nothing-uploaded = Choose a file, or paste cells below.
problem-file-and-cells = Either choose a file or paste cells, not both.
problem-upload-broken = The upload did not arrive whole. Try again.
problem-reason-missing = Give a reason in this row, or one for the whole upload.
problem-total-too-large = The amounts add up to more than can be handled. Check that the column holds dollars.
problem-repeated-customer = This customer is already in row { $limit }. Put all of their amount in one row.
problem-batch-has-problems = Some rows have problems, so nothing was sent.
problem-batch-outdated = Something changed while you were reviewing, so nothing was sent. Read the warnings again.

problem-target-not-above = This must be more than the amount above.
problem-rule-waiting = Another rule for this customer is waiting for approval. Withdraw it first.

problem-not-an-address = Write each address like name@company.example.
problem-too-many-addresses = Use at most { $limit } addresses. A mailing list can reach more people.
problem-not-a-host = Give only the server's name, such as smtp.company.example.
problem-webhook-invalid = Paste the whole address, starting with https://, with no username or password in it.
problem-secret-not-base64 = A secret that starts with whsec_ must go on in Base64. Copy it again.
problem-password-in-the-clear = A password is never sent unencrypted to another machine. Choose STARTTLS or TLS.
problem-password-for-other-host = The server has changed, so enter the password again.
problem-no-mail-server = Set the mail server first.
problem-no-topic = Tick at least one.
problem-approval-outdated = Someone changed this credit while you were reviewing, so nothing was approved. Check the figures again.
