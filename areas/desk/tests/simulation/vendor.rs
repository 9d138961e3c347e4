//! The sandbox behind an unreliable network, and the truth about what ran in it.

use std::collections::{BTreeMap, HashMap};

use model::{Amount, Uin};
use sandbox::{Customer, Fault, Sandbox};
use strum::VariantArray;
use tokio::{io::AsyncWriteExt, net::TcpStream};

use crate::{
    dice::Dice,
    http::{Message, id_in},
    mishap::Mishap,
    sabotage::Sabotage,
    tally::{Line, Tally},
};

const PERCENT_OF_ALLOCATIONS_SPOILT: u32 = 30;
const PERCENT_OF_READS_SPOILT: u32 = 10;
const CONSOLE_REMARK: &str = "By hand";

/// What each allocation did at the vendor, by its id: one item for each time that it ran.
pub type Executions = BTreeMap<String, Vec<(Uin, Amount)>>;

pub struct Vendor {
    pub sandbox: Sandbox,
    pub is_reliable: bool,
    pub tally: Tally,
    /// Every request to move credit, as the allocation's id and the fault that it met.
    pub requests: Vec<(String, Fault)>,
    seed: usize,
    sabotage: Option<Sabotage>,
    connection: Option<TcpStream>,
    calls_on_subject: HashMap<String, usize>,
    at_start: Vec<Customer>,
    console_changes: Vec<(Uin, Amount)>,
    /// Whose history entries these are, by customer and position, since the entries do not say.
    remarkless: HashMap<(Uin, usize), String>,
}

impl Vendor {
    pub fn new(sandbox: Sandbox, seed: usize, sabotage: Option<Sabotage>) -> Self {
        Self {
            at_start: sandbox.customers(),
            sandbox,
            is_reliable: true,
            tally: Tally::default(),
            requests: Vec::new(),
            seed,
            sabotage,
            connection: None,
            calls_on_subject: HashMap::new(),
            console_changes: Vec::new(),
            remarkless: HashMap::new(),
        }
    }

    /// `None` when the connection breaks.
    pub async fn answer(&mut self, request: &Message) -> Option<Message> {
        let fault = self.choose_fault(request);
        let reply = self.call(request, fault).await;
        if reply.is_none() && self.sabotage == Some(Sabotage::BlindRetry) {
            return self.call(request, Fault::Pass).await;
        }
        reply
    }

    fn choose_fault(&mut self, request: &Message) -> Fault {
        if self.is_reliable {
            return Fault::Pass;
        }
        let customer = request.allocation().map(|(uin, _)| uin.to_string());
        let is_read = customer.is_none();
        // An allocation's id is random, so it must not reach the dice.
        let read = || format!("{} {}", request.action(), request.body().escape_ascii());
        let subject = customer.unwrap_or_else(read);
        let turn = self.calls_on_subject.entry(subject.clone()).or_default();
        *turn += 1;
        let mut dice = Dice::new(self.seed, (subject, *turn));
        let (chance, mishaps, line): (_, _, fn(Mishap) -> Line) = match is_read {
            true => (PERCENT_OF_READS_SPOILT, Mishap::OF_READS, Line::Read),
            false => (PERCENT_OF_ALLOCATIONS_SPOILT, Mishap::VARIANTS, Line::Write),
        };
        if !dice.percent(chance) {
            return Fault::Pass;
        }
        let favoured = self.sabotage.filter(|_| !is_read).map(Sabotage::exposed_by);
        let mishap = favoured.unwrap_or_else(|| dice.pick(mishaps));
        self.tally.count(line(mishap));
        mishap.fault(&mut dice)
    }

    async fn call(&mut self, request: &Message, fault: Fault) -> Option<Message> {
        let mut connection = match self.connection.take() {
            Some(open) => open,
            None => {
                let endpoint = self.sandbox.endpoint();
                TcpStream::connect(endpoint.trim_start_matches("http://")).await.unwrap()
            }
        };
        self.sandbox.inject(request.action(), 1, fault.clone());
        connection.write_all(&request.bytes).await.unwrap();
        let reply = Message::read(&mut connection).await;
        self.connection = reply.is_some().then_some(connection);
        if let Some((uin, id)) = request.allocation() {
            if fault == Fault::LoseReplyAndRemark {
                self.note_remarkless(uin, &id);
            }
            self.requests.push((id, fault));
        }
        reply
    }

    /// Calls are made one at a time, so a blank entry that is new can only be this one's.
    fn note_remarkless(&mut self, uin: Uin, id: &str) {
        let history = self.sandbox.customer(uin).unwrap().history;
        if let Some(position) = history.iter().rposition(|entry| entry.remark.is_empty()) {
            self.remarkless.entry((uin, position)).or_insert_with(|| id.to_owned());
        }
    }

    pub fn change_in_console(&mut self, uin: Uin, amount: Amount) {
        self.sandbox.allocate_in_console(uin, amount, CONSOLE_REMARK);
        self.console_changes.push((uin, amount));
    }

    pub fn executions(&self) -> Executions {
        let mut executions = Executions::new();
        for (Customer { uin, history, .. }, at_start) in
            self.sandbox.customers().into_iter().zip(&self.at_start)
        {
            for (position, entry) in history.iter().enumerate().skip(at_start.history.len()) {
                let id = match entry.remark.as_str() {
                    CONSOLE_REMARK => continue,
                    "" => self.remarkless[&(uin, position)].clone(),
                    remark => id_in(remark),
                };
                executions.entry(id).or_default().push((uin, entry.amount));
            }
        }
        executions
    }

    /// The customer's total credit at the start, plus the console's changes.
    pub fn total_without_desk(&self, uin: Uin) -> Amount {
        let at_start = self.at_start.iter().map(|customer| (customer.uin, customer.credit.total));
        let all = at_start.chain(self.console_changes.iter().copied());
        Amount::checked_sum(all.filter(|part| part.0 == uin).map(|part| part.1)).unwrap()
    }
}
