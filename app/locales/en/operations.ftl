outage-disk-full = The server's disk is full, so nothing can be saved. What was saved before is safe. An admin should free some space.
outage-database-lost = The database does not answer. What was saved before is safe, and Reseller Desk goes on by itself once it is back.
outage-database-newer = A newer Reseller Desk has upgraded the database, so this server no longer changes it. An admin should upgrade this server.
outage-database-retired = The data has moved to PostgreSQL, so this server no longer changes it. An admin should restart it with DESK_DATABASE_URL set.
outage-master-key-missing = master.key is missing from the server's data folder, so no secret can be read or stored. An admin should put it back.
outage-master-key-wrong = The server's master.key is not the one that the secrets were stored with, so none can be read or stored. An admin should put the right one back.
outage-check-change = If you were making a change, check whether it took effect before you make it again.

restored-allocation = It was open in a backup that has been restored, so it may have run since. It will not be sent.
verdict-closed = Closed undecided
topic-installation = Restores and master key
action-approval-closed = Request closed by a restore or by archiving
action-restored = Backup restored
action-copied-to-postgres = Data moved to PostgreSQL
action-master-key-rotated = Master key rotated
action-master-key-replaced = Lost master key replaced
