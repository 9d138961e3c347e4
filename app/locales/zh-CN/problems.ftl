problem-required = 请填写此项。
problem-too-long = 最多 { $limit } 个字符。
problem-too-short = 至少需要 { $limit } 个字符。
problem-control-characters = 内容含有不可见的控制字符。请手动输入，不要粘贴。
problem-not-a-choice = 请从给出的选项中选择。
problem-not-in-range = 请输入 1 到 { $limit } 之间的整数。

problem-amount-not-a-number = 请用数字输入金额，例如 1,000.50。
problem-amount-exponent = 请写出完整金额，不要使用科学计数法。
problem-amount-separators = 此金额有歧义。请用小数点分隔角分，逗号仅用作千位分隔符，例如 1,000.50。
problem-amount-too-precise = 额度精确到美分，最多两位小数。
problem-amount-too-large = 金额必须小于 $100,000,000。
problem-amount-other-currency = 信用额度以美元计，请输入美元金额。
problem-amount-zero = 金额不能为零。
problem-amount-negative = 如需收回额度，请使用“收回额度”，不要输入负数。
problem-amount-above-available = 超出了客户的可用额度。已使用的额度无法收回。
problem-key-reused = 此请求已用不同的内容提交过，本次未执行任何操作。再次提交前请先查看客户的额度记录。
problem-review-outdated = 核对期间该客户的额度发生了变化，本次未发送。请重新核对。
problem-allocation-not-waiting = 该笔分配已不在等待中，无法取消。

problem-not-a-uin = UIN 只能由数字组成。
problem-unknown-customer = 此连接下没有该 UIN 的客户。如果是新客户，请先刷新客户列表。
problem-former-customer = 云厂商已不再将该客户列在您的账号下。其记录仍然保留，但无法更改。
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
