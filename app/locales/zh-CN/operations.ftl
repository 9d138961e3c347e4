outage-disk-full = 服务器磁盘已满，无法保存任何内容。此前保存的数据不受影响。请管理员释放磁盘空间。
outage-database-lost = 数据库没有响应。此前保存的数据不受影响，数据库恢复后 Reseller Desk 会自动继续工作。
outage-database-newer = 数据库已被更新版本的 Reseller Desk 升级，本服务器不再更改其数据。请管理员升级本服务器。
outage-database-retired = 数据已迁移到 PostgreSQL，本服务器不再更改数据。请管理员设置 DESK_DATABASE_URL 后重启。
outage-master-key-missing = 服务器的数据目录中缺少 master.key，无法读取或保存任何密钥。请管理员将其放回。
outage-master-key-wrong = 服务器上的 master.key 不是保存密钥时使用的那一个，无法读取或保存任何密钥。请管理员放回正确的文件。
outage-check-change = 如果您刚才在进行变更，再次操作前请先确认它是否已生效。

restored-allocation = 在已恢复的备份中它尚未结束，因此可能已在备份之后执行。它不会被发送。
verdict-closed = 未审批即关闭
topic-installation = 恢复与主密钥
action-approval-closed = 申请因恢复备份或归档而关闭
action-restored = 已恢复备份
action-copied-to-postgres = 数据已迁移到 PostgreSQL
action-master-key-rotated = 已轮换主密钥
action-master-key-replaced = 已替换丢失的主密钥
