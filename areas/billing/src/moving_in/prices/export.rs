use model::Percent;
use rust_decimal::Decimal;
use tables::Value;

use crate::{
    moving_in::{Field, export::Record},
    pricing::{Catalogue, Holder, Limit, NamedPrice, Rule, Tiers},
};

pub(in crate::moving_in) fn records(prices: Vec<NamedPrice>, catalogue: &Catalogue) -> Vec<Record> {
    let mut records = Vec::new();
    for NamedPrice { price, company_name } in prices {
        let Some(rule) = price.rule() else { continue };
        let list =
            if let Holder::List(list) = &price.holder { Some(list.name.clone()) } else { None };
        let base = Record::from([
            (Field::Company, company_name.into()),
            (Field::PriceList, list.into()),
            (Field::Product, product_of(rule, catalogue).into()),
            (Field::Basis, rule.basis.to_string().replace('_', " ").into()),
            (Field::Percent, number(rule.percent)),
            (Field::From, price.months.first.to_string().into()),
            (Field::To, price.months.last.map(|last| last.to_string()).into()),
            (Field::OnlyOn, price.limit.as_ref().map(Limit::key).into()),
        ]);
        records.push(base.clone());
        let Some(Tiers { kind, steps }) = &rule.tiers else { continue };
        for step in steps {
            let mut record = base.clone();
            record.extend([
                (Field::Percent, number(step.percent)),
                (Field::Above, step.above.into()),
                (Field::Currency, step.above.currency.to_string().into()),
                (Field::TierKind, kind.to_string().into()),
            ]);
            records.push(record);
        }
    }
    records
}

/// Its name, unless that stands for other codes than the rule's one.
fn product_of(rule: &Rule, catalogue: &Catalogue) -> Option<String> {
    let name = rule.product.clone()?;
    match rule.product_codes.as_slice() {
        [code] if catalogue.codes_named(&name) != rule.product_codes => Some(code.clone()),
        _ => Some(name),
    }
}

fn number(percent: Percent) -> Value {
    Decimal::from(percent).into()
}
