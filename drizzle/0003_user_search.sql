-- Finds users by the start of any word in their login, name or address, with or without accents.
CREATE VIRTUAL TABLE `user_search` USING fts5(
	login, first_name, last_name, email,
	content = 'users', content_rowid = 'id', prefix = '1 2 3', tokenize = 'unicode61 remove_diacritics 2'
);
--> statement-breakpoint
CREATE TRIGGER `users_insert_search` AFTER INSERT ON users
BEGIN
	INSERT INTO user_search (rowid, login, first_name, last_name, email)
	VALUES (NEW.id, NEW.login, NEW.first_name, NEW.last_name, NEW.email);
END;
--> statement-breakpoint
CREATE TRIGGER `users_update_search` AFTER UPDATE OF login, first_name, last_name, email ON users
BEGIN
	INSERT INTO user_search (user_search, rowid, login, first_name, last_name, email)
	VALUES ('delete', OLD.id, OLD.login, OLD.first_name, OLD.last_name, OLD.email);
	INSERT INTO user_search (rowid, login, first_name, last_name, email)
	VALUES (NEW.id, NEW.login, NEW.first_name, NEW.last_name, NEW.email);
END;
--> statement-breakpoint
CREATE TRIGGER `users_delete_search` AFTER DELETE ON users
BEGIN
	INSERT INTO user_search (user_search, rowid, login, first_name, last_name, email)
	VALUES ('delete', OLD.id, OLD.login, OLD.first_name, OLD.last_name, OLD.email);
END;
