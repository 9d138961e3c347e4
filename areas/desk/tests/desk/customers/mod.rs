mod accounts;
mod customer_list;
mod departures;
mod remarks;
mod revisions;
pub mod runway;
