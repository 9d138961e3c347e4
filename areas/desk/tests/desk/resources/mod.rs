mod project_quotas;
mod projects;
mod quota_pressure;
mod tags;
