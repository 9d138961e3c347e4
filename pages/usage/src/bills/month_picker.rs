use model::Month;
use platform_pages::{prelude::*, ui::StepLink};
use wording::month_name;

const LISTED_MONTHS: usize = 18;

pub fn month_picker(month: Month, url_of: impl Fn(Month) -> String) -> AnyView {
    let this_month = Month::containing(expect_context::<Request>().site.desk.now());
    let choices = this_month.and_earlier().take(LISTED_MONTHS).map(|choice| {
        view! { <a href=url_of(choice) aria-current=(choice == month).then_some("true")>{month_name(choice)}</a> }
    });
    let next = (month < this_month).then(|| url_of(month.next()));
    view! {
        <nav class="month-picker" aria-label=t!("month")>
            <StepLink url=Some(url_of(month.previous())) glyph=Glyph::Left label=t!("month-previous") />
            <details>
                <summary class="button">{month_name(month)} <Icon glyph=Glyph::Down /></summary>
                <div class="menu">{choices.collect_view()}</div>
            </details>
            <StepLink url=next glyph=Glyph::Right label=t!("month-next") />
        </nav>
    }
}
