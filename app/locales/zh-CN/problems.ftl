problem-required = 请填写此项。
problem-too-long = 最多 { $limit } 个字符。
problem-too-short = 至少需要 { $limit } 个字符。
problem-control-characters = 内容含有不可见的控制字符。请手动输入，不要粘贴。
problem-not-a-choice = 请从给出的选项中选择。
problem-not-in-range = 请输入 1 到 { $limit } 之间的整数。

problem-amount-not-a-number = 请用数字输入金额，例如 1,000.50。
problem-amount-exponent = 请写出完整数字，不要使用科学计数法。
problem-amount-separators = 此金额有歧义。请用小数点分隔角分，逗号仅用作千位分隔符，例如 1,000.50。
problem-amount-too-precise = 额度精确到美分，最多两位小数。
problem-amount-too-large = 金额必须小于 $100,000,000。
problem-amount-other-currency = 信用额度以美元计，请输入美元金额。
problem-amount-zero = 金额不能为零。
problem-amount-negative = 如需收回额度，请使用“收回额度”，不要输入负数。
problem-amount-above-available = 超出了对方的可用额度。已使用的额度无法收回。
problem-key-reused = 此请求已用不同的内容提交过，本次未执行任何操作。再次提交前请先查看对方的额度记录。
problem-review-outdated = 核对期间对方的额度发生了变化，本次未发送。请重新核对。
problem-allocation-not-waiting = 该笔分配已不在等待中，无法取消。

problem-not-a-uin = UIN 只能由数字组成。
problem-unknown-customer = 此连接下没有该 UIN 的客户。如果是新客户，请先刷新客户列表。
problem-former-customer = 云厂商已不再将对方列在您的账号下。其记录仍然保留，但无法更改。
problem-not-a-month = 请按 YYYY-MM 格式填写月份，例如 2026-01。
problem-month-in-future = 该月份尚未开始。

problem-name-characters = 请以文字或数字开头，且只使用文字、数字、空格和 - _ . @ +
problem-name-taken = 该名称已被使用。
problem-passwords-differ = 两次输入的密码不一致。
problem-wrong-credentials = 用户名或密码不正确。
problem-too-many-attempts = 此用户名的密码错误次数过多，请在 { $limit } 分钟后重试。
problem-setup-link-invalid = 此初始化链接已使用、已过期或不完整。如果还没有管理员，重启服务器即可获得新链接。
problem-last-admin = 这是唯一的管理员，未做任何更改。请先将其他用户设为管理员。
problem-user-disabled = 该用户已停用。

problem-key-characters = 密钥不含空格，且只包含英文字母、数字和符号。请重新复制。
problem-endpoint-invalid = 只需填写协议和主机名（可带端口），例如 https://gateway.example。
problem-endpoint-not-https = 请使用 https。仅本机地址可以使用 http。
problem-connection-has-allocations = 此连接分配过额度，需作为记录保留。未做任何更改。
problem-allocation-settled = 该笔变动的结果已经确定，您的认定未被记录。
problem-no-evidence-yet = 为时尚早：尚未读取到云厂商的记录。
problem-may-still-arrive = 为时尚早：请求在发出后 11 分钟内仍可能到达云厂商。
problem-evidence-changed = 您打开本页后云厂商的记录发生了变化，因此未作记录。请重新核对。
problem-own-allocation = 该笔变动由您发起，须由其他审批人认定结果。

problem-limit-negative = 请勿输入负号。
problem-own-request = 这是您自己的申请，须由其他审批人处理。
problem-nothing-to-approve = 该笔分配无需审批。
problem-part-of-batch = 这是批次中的一行，批次只能整体批准、驳回或撤回。
problem-request-ended = 该申请已不在等待中，未做任何更改。
problem-now-leaves-nothing = 按当前余额，此操作会使对方没有可用额度，而申请时并非如此。请驳回，由申请人重新申请。

problem-nothing-uploaded = 请选择文件，或在下方粘贴单元格。
problem-file-and-cells = 选择文件和粘贴单元格只能二选一。
problem-upload-broken = 上传不完整，请重试。
problem-reason-missing = 请在本行填写备注，或为整批填写统一的原因。
problem-total-too-large = 金额合计超出可处理的范围，请确认该列是美元金额。
problem-repeated-customer = 该客户已出现在第 { $limit } 行，请将其金额合并到一行。
problem-batch-has-problems = 部分行存在问题，未发送任何内容。
problem-batch-outdated = 您核对期间情况有变，未发送任何内容。请重新查看提示。

problem-target-not-above = 此金额须大于上面的金额。
problem-rule-waiting = 该客户已有一条规则在等待审批，请先撤回。

problem-not-an-address = 请按 name@company.example 的格式填写邮箱地址。
problem-too-many-addresses = 最多填写 { $limit } 个地址，更多收件人请使用邮件组。
problem-not-a-host = 请只填写服务器名称，例如 smtp.company.example。
problem-webhook-invalid = 请粘贴以 https:// 开头的完整地址，且不要包含用户名或密码。
problem-secret-not-base64 = 以 whsec_ 开头的密钥，其余部分须为 Base64。请重新复制。
problem-password-in-the-clear = 密码不会以明文发往其他机器，请选择 STARTTLS 或 TLS。
problem-password-for-other-host = 服务器已更改，请重新输入密码。
problem-no-mail-server = 请先设置邮件服务器。
problem-no-topic = 请至少勾选一项。
problem-approval-outdated = 您核对期间有人变动了相关额度，因此未批准。请重新核对。
