//! The three tables, and the headings that their columns go by.

use serde::Serialize;
use tables::Column;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum Subject {
    Companies,
    Prices,
    OpenItems,
}

#[derive(
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Serialize,
    strum::Display,
    strum::IntoStaticStr,
    strum::EnumIter,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Field {
    Company,
    Connection,
    Account,
    LegalName,
    Address,
    TaxId,
    TaxCode,
    Currency,
    DaysToPay,
    Email,
    Language,
    PoNumber,
    PriceList,
    Owner,
    Prepaid,
    CreditLimit,
    Product,
    Basis,
    Percent,
    Above,
    From,
    To,
    TierKind,
    OnlyOn,
    Number,
    Date,
    Due,
    Amount,
    Rate,
}

impl Subject {
    /// In the order in which they are exported.
    pub fn fields(self) -> &'static [Field] {
        use Field::*;
        match self {
            Self::Companies => &[
                Company,
                Connection,
                Account,
                LegalName,
                Address,
                TaxId,
                TaxCode,
                Currency,
                DaysToPay,
                Email,
                Language,
                PoNumber,
                PriceList,
                Owner,
                Prepaid,
                CreditLimit,
            ],
            Self::Prices => &[
                Company, PriceList, Product, Basis, Percent, Above, Currency, TierKind, From, To,
                OnlyOn,
            ],
            Self::OpenItems => &[Company, Number, Date, Due, Currency, Amount, Rate],
        }
    }

    pub(super) fn columns(self) -> Vec<Column> {
        let is_required = |field| match self {
            Self::Companies => matches!(field, Field::Company | Field::Connection | Field::Account),
            Self::Prices => field == Field::Percent,
            Self::OpenItems => field != Field::Rate,
        };
        let column = |&field: &Field| Column { is_required: is_required(field), ..field.column() };
        self.fields().iter().map(column).collect()
    }
}

impl Field {
    pub fn is_number(self) -> bool {
        matches!(self, Self::CreditLimit | Self::Percent | Self::Above | Self::Amount | Self::Rate)
    }

    pub(super) fn column(self) -> Column {
        Column { name: self.into(), headings: self.headings(), is_required: false }
    }

    /// None names a markup or a discount, since that would leave the sign in doubt.
    #[rustfmt::skip]
    fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Company => &["Company", "Company name", "Customer", "Customer name", "公司", "公司名称", "客户", "客户名称"],
            Self::Connection => &["Connection", "Connection name", "连接", "连接名称"],
            Self::Account => &["Account", "Account ID", "UIN", "账号", "账号ID", "帐号", "账户"],
            Self::LegalName => &["Legal name", "法定名称", "发票抬头"],
            Self::Address => &["Address", "Billing address", "地址", "账单地址"],
            Self::TaxId => &["Tax ID", "Tax number", "VAT number", "GST number", "税号", "纳税人识别号"],
            Self::TaxCode => &["Tax code", "税码", "税务代码"],
            Self::Currency => &["Currency", "Billing currency", "Currency code", "币种", "结算币种", "货币"],
            Self::DaysToPay => &["Days to pay", "Payment terms", "Terms", "付款期限", "付款期限（天）", "账期"],
            Self::Email => &["Email", "Emails", "Email address", "邮箱", "收件邮箱", "电子邮件"],
            Self::Language => &["Language", "语言"],
            Self::PoNumber => &["PO number", "PO no", "PO", "Purchase order", "采购订单号", "订单号"],
            Self::PriceList => &["Price list", "价目表", "价格表"],
            Self::Owner => &["Owner", "Salesperson", "负责人", "销售"],
            Self::Prepaid => &["Prepaid", "预付费"],
            Self::CreditLimit => &["Credit limit", "信用额度上限", "信用额度"],
            Self::Product => &["Product", "Product code", "Product name", "产品", "产品代码", "产品名称"],
            Self::Basis => &["Basis", "计价基准", "基准"],
            Self::Percent => &["Percent", "Percent %", "Percentage", "Percentage %", "百分比", "百分比 %"],
            Self::Above => &["Above", "超过", "阶梯起点"],
            Self::From => &["From", "From month", "First month", "起始月份", "开始月份"],
            Self::To => &["To", "To month", "Last month", "截止月份", "结束月份"],
            Self::TierKind => &["Tier kind", "Tiers", "阶梯类型"],
            Self::OnlyOn => &["Only on", "仅适用于"],
            Self::Number => &["Number", "Invoice number", "Invoice no", "编号", "发票编号", "发票号码", "单据号"],
            Self::Date => &["Date", "Invoice date", "日期", "发票日期", "开票日期"],
            Self::Due => &["Due", "Due date", "到期日", "到期日期"],
            Self::Amount => &["Amount", "金额"],
            Self::Rate => &["Rate", "Exchange rate", "汇率"],
        }
    }
}
