use connections::runs::Part;
use model::Month;
use sandbox::BillLine;
use usage::bills::{BillSummary, Cursor, CustomerLine, CustomerStatus, Dimension, LineFilter};

use super::{CONNECTION, World};

pub const DETAIL: &str = "DescribeCustomerBillDetail";
pub const SUMMARY: &str = "DescribeCustomerBillSummary";

/// Of 2026, in whose November the tests start.
pub fn month(number: u8) -> Month {
    format!("2026-{number:02}").parse().unwrap()
}

/// Lines of 1, 2, 3… dollars, settled a minute apart in the month.
pub fn numbered(month: Month, numbers: std::ops::RangeInclusive<u32>) -> Vec<BillLine> {
    let line = |number: u32| {
        let time = format!("{month}-02 {:02}:{:02}:00", number / 60, number % 60);
        BillLine::new(&number.to_string()).with("TransactionTime", &time)
    };
    numbers.map(line).collect()
}

impl World {
    /// One customer, whose bill has been read.
    pub async fn billed(month: Month, lines: Vec<BillLine>) -> Self {
        let world = Self::with_customers(1).await;
        world.sandbox.set_bill(world.uin, month, lines);
        world.sync(Part::Customers).await.unwrap();
        world.sync(Part::Bills(month)).await.unwrap();
        world
    }

    pub async fn summary(&self, month: Month, by: Dimension) -> BillSummary {
        self.desk.usage.bill_summary(&self.operator, CONNECTION, month, None, by).await.unwrap()
    }

    pub async fn totals(&self, month: Month) -> Vec<String> {
        let totals = self.summary(month, Dimension::Customer).await.totals();
        totals.iter().map(|total| format!("{} {}", total.currency, total.amount)).collect()
    }

    /// Adds a fourth line to November's three, and expects later rounds to read it while `stuck` hangs.
    pub async fn assert_new_line_is_read_beside(&self, stuck: impl Future) {
        self.sandbox.set_bill(self.uin, month(11), numbered(month(11), 1..=4));
        self.advance_minutes(61).await;
        let later_rounds = async {
            while self.totals(month(11)).await != ["USD 10.00"] {
                self.desk.sync_what_is_due().await.unwrap();
            }
        };
        tokio::select! {
            () = later_rounds => {}
            _ = stuck => panic!("the lines waited for the reading that hung"),
        }
    }

    /// By walking the pages.
    pub async fn lines_where(&self, month: Month, filter: &LineFilter) -> Vec<CustomerLine> {
        let (mut lines, mut cursor) = (Vec::<CustomerLine>::new(), Cursor::First);
        loop {
            let page =
                self.desk.usage.bill_lines(&self.operator, CONNECTION, month, filter, cursor, 70);
            let page = page.await.unwrap();
            lines.extend(page.lines);
            if !page.has_later {
                return lines;
            }
            cursor = Cursor::After(lines.last().unwrap().key);
        }
    }

    pub async fn lines(&self, month: Month) -> Vec<usage::bills::BillLine> {
        let all = self.lines_where(month, &LineFilter::default()).await;
        all.into_iter().map(|row| row.line).collect()
    }

    /// Of the first customer.
    pub async fn status(&self, month: Month) -> CustomerStatus {
        let all = self.desk.usage.bill_statuses(&self.operator, CONNECTION, month, Some(self.uin));
        all.await.unwrap().remove(0)
    }

    /// How many pages of lines `work` asks the vendor for.
    pub async fn pages_read(&self, work: impl Future<Output = platform::Result<()>>) -> usize {
        let before = self.calls_to(DETAIL);
        work.await.unwrap();
        self.calls_to(DETAIL) - before
    }
}
