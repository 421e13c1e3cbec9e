CREATE VIEW `holds` AS
	SELECT computer_id, image_id, start, "end", id AS reservation_id, user_id, block_time_id, lead_id
	FROM reservations WHERE ended_at IS NULL
	UNION ALL
	SELECT block_seats.computer_id, blocks.image_id, block_times.start, block_times."end", NULL, NULL, block_times.id, NULL
	FROM block_seats
	JOIN block_times ON block_times.id = block_seats.block_time_id
	JOIN blocks ON blocks.id = block_times.block_id;
--> statement-breakpoint
-- Each trigger runs after its write, so the written row is one of the holds that it counts.
CREATE TRIGGER `reservations_insert_overlap` AFTER INSERT ON reservations
WHEN NEW.ended_at IS NULL
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	WHERE (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `reservations_update_overlap` AFTER UPDATE OF computer_id, start, "end", ended_at ON reservations
WHEN NEW.ended_at IS NULL
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	WHERE (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_insert_overlap` AFTER INSERT ON block_seats
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_times AS held
	WHERE held.id = NEW.block_time_id
		AND (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < held."end" AND "end" > held.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_update_overlap` AFTER UPDATE ON block_seats
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_times AS held
	WHERE held.id = NEW.block_time_id
		AND (SELECT count(*) FROM holds WHERE computer_id = NEW.computer_id AND start < held."end" AND "end" > held.start) > 1;
END;
--> statement-breakpoint
CREATE TRIGGER `block_times_update_overlap` AFTER UPDATE OF start, "end" ON block_times
BEGIN
	SELECT RAISE(ABORT, 'overlapping holds on one computer')
	FROM block_seats AS seat
	WHERE seat.block_time_id = NEW.id
		AND (SELECT count(*) FROM holds WHERE computer_id = seat.computer_id AND start < NEW."end" AND "end" > NEW.start) > 1;
END;
--> statement-breakpoint
-- The earliest time at which a live reservation can be over.
CREATE INDEX `reservations_deadline` ON reservations (min("end", coalesce(connect_by, "end"), coalesce(idle_until, "end")))
WHERE ended_at IS NULL;
--> statement-breakpoint
CREATE TRIGGER `block_seats_insert_holding` AFTER INSERT ON block_seats
BEGIN UPDATE block_times SET holding = 1 WHERE id = NEW.block_time_id AND holding = 0; END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_delete_holding` AFTER DELETE ON block_seats
WHEN NOT EXISTS (SELECT 1 FROM block_seats WHERE block_time_id = OLD.block_time_id)
BEGIN UPDATE block_times SET holding = 0 WHERE id = OLD.block_time_id; END;
--> statement-breakpoint
-- Each change to what a computer is taken for is noted in computer_changes, through this view. What is worked out
-- from all the holds is kept for as long as site.holds_version stays the same.
CREATE VIEW `changed_computers` AS SELECT computer_id FROM computer_changes;
--> statement-breakpoint
CREATE TRIGGER `changed_computers_insert` INSTEAD OF INSERT ON changed_computers
BEGIN
	DELETE FROM computer_changes WHERE computer_id = NEW.computer_id;
	INSERT INTO computer_changes (computer_id) VALUES (NEW.computer_id);
	UPDATE site SET holds_version = hex(randomblob(8));
END;
--> statement-breakpoint
CREATE TRIGGER `reservations_insert_holds` AFTER INSERT ON reservations
WHEN NEW.ended_at IS NULL
BEGIN INSERT INTO changed_computers VALUES (NEW.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `reservations_update_holds` AFTER UPDATE OF computer_id, start, "end", ended_at, block_time_id, user_id ON reservations
WHEN OLD.ended_at IS NULL OR NEW.ended_at IS NULL
BEGIN INSERT INTO changed_computers SELECT OLD.computer_id UNION SELECT NEW.computer_id; END;
--> statement-breakpoint
CREATE TRIGGER `reservations_delete_holds` AFTER DELETE ON reservations
WHEN OLD.ended_at IS NULL
BEGIN INSERT INTO changed_computers VALUES (OLD.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_insert_holds` AFTER INSERT ON block_seats
BEGIN INSERT INTO changed_computers VALUES (NEW.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_update_holds` AFTER UPDATE ON block_seats
BEGIN INSERT INTO changed_computers SELECT OLD.computer_id UNION SELECT NEW.computer_id; END;
--> statement-breakpoint
CREATE TRIGGER `block_seats_delete_holds` AFTER DELETE ON block_seats
BEGIN INSERT INTO changed_computers VALUES (OLD.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `seats_insert_holds` AFTER INSERT ON seats
BEGIN INSERT INTO changed_computers VALUES (NEW.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `seats_update_holds` AFTER UPDATE OF reservation_id, phase ON seats
BEGIN INSERT INTO changed_computers SELECT OLD.computer_id UNION SELECT NEW.computer_id; END;
--> statement-breakpoint
CREATE TRIGGER `seats_delete_holds` AFTER DELETE ON seats
BEGIN INSERT INTO changed_computers VALUES (OLD.computer_id); END;
--> statement-breakpoint
CREATE TRIGGER `block_times_update_holds` AFTER UPDATE OF start, "end" ON block_times
BEGIN INSERT INTO changed_computers SELECT computer_id FROM block_seats WHERE block_time_id = NEW.id; END;
--> statement-breakpoint
CREATE TRIGGER `blocks_update_holds` AFTER UPDATE OF image_id ON blocks
WHEN OLD.image_id <> NEW.image_id
BEGIN INSERT INTO changed_computers SELECT computer_id FROM block_seats JOIN block_times ON id = block_time_id WHERE block_id = NEW.id; END;
--> statement-breakpoint
CREATE TRIGGER `computers_update_holds` AFTER UPDATE OF vacated_at, recent_failures ON computers
WHEN (OLD.vacated_at, OLD.recent_failures) <> (NEW.vacated_at, NEW.recent_failures)
BEGIN INSERT INTO changed_computers VALUES (NEW.id); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_insert_holds` AFTER INSERT ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_update_holds` AFTER UPDATE ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `maintenance_windows_delete_holds` AFTER DELETE ON maintenance_windows
BEGIN UPDATE site SET holds_version = hex(randomblob(8)); END;
