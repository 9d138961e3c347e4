section-tags = 标签
section-tagged-resources = 资源
tag-key = 标签键
tag-value = 标签值
tag-key-hint = 最多 128 个字符，可用字母、汉字、数字和 + - = . _ / @ :
tag-value-hint = 最多 256 个字符，另可使用括号。可以留空。
tag-in-use = 使用中
tag-unused = 未使用
tag-for-bills = 分账标签
tags-none = 这里没有标签
tags-delete-intro = 未绑定资源的标签将被删除，且无法恢复。
problem-tag-key-characters = 只能使用字母、汉字、数字和 + - = . _ / @ :，不能有空格。
problem-tag-value-characters = 只能使用字母、汉字、数字、+ - = . _ / @ : 以及括号 ( ) {"{"} {"}"} （ ） 【 】，不能有空格或逗号。
problem-tag-reserved = 不能以“ksc”开头，该前缀由云厂商保留。
problem-tag-in-use = 仍有资源绑定此标签，请先解绑。
problem-tag-key-twice = 一个资源的每个标签键只能有一个值，同一个键请最多勾选一项。
problem-tags-changed = 核对之后其标签已发生变化，继续操作会丢失您未确认的标签。
problem-project-ids = 请输入项目编号，用逗号分隔。

tagged-note = 云厂商每次只列出指定项目中的一类资源。项目 0 为默认项目。
tagged-kind = 资源类型
tagged-projects = 项目编号
tagged-none-detail = 请尝试其他资源类型或项目编号。
resource-kind-kec = 云服务器（KEC）
resource-kind-ebs = 云硬盘（EBS）
resource-kind-eip = 弹性 IP（EIP）
resource-kind-slb = 负载均衡（SLB）
resource-kind-vpc = 虚拟私有网络（VPC）
resource-kind-nat = NAT 网关
resource-kind-krds = 关系型数据库（KRDS）
resource-kind-kcs = Redis（KCS）
resource-kind-epc = 裸金属服务器（EPC）
resource-kind-ks3 = 对象存储（KS3）
retag-attach = 绑定
retag-replace = 全部替换
retag-detach = 解绑
retag-detail-attach = 保留其他标签键；相同的键改用新值。
retag-detail-replace = 只保留勾选的标签。
retag-detail-detach = 只移除勾选的标签。
retag-intro = 针对 { $count } 个资源。发送前会先显示每个资源的标签变化。
retag-review = 目前尚未发送。
retag-nothing = 此操作不会产生任何变化。
retag-kept = 保留
retag-added = 新增
retag-dropped = 移除
retag-losses = 将移除 { $count } 个标签。
problem-tags-busy = 其他人正在修改它的标签，请几分钟后再试。
problem-tag-exists = 该标签键已有这个值。
