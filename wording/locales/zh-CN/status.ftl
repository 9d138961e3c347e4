section-status = 运行状态
error-request-id = { $error }日志中的请求编号为 { $id }。

nodes = 服务器
node-running = 运行中
node-silent = 已失联
node-seen = 上次响应：{ $ago }
node-this-one = 当前页面由它提供
node-version = 版本
node-started = 启动时间

outbox = 发件箱
outbox-waiting = 等待发送
outbox-abandoned = 已放弃
outbox-delivered = 上次送达：{ $ago }

syncs = 数据同步
syncs-kind = 数据
syncs-last-success = 上次成功
syncs-not-permitted = 无权限
syncs-on-change = 仅在客户额度变动后读取
sync-kind-customers = 客户
sync-kind-credit = 额度
sync-kind-histories = 额度记录
sync-kind-bills = 账单
sync-kind-bill-checks = 账单核对
sync-kind-costs = 经销成本
sync-kind-sub-resellers = 二级经销商
sync-kind-vouchers = 代金券
sync-kind-balance = 账户余额
sync-kind-quotas = 配额
outbox-invoices = 等待发送的发票：{ $count }
