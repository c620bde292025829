-- Run once by psql, as a superuser, in the store's database. The first `probe index` of ci then makes the tables.
\getenv ci_password CI_PASSWORD
\getenv laptops_password LAPTOPS_PASSWORD

CREATE EXTENSION IF NOT EXISTS vector;

CREATE ROLE ci LOGIN PASSWORD :'ci_password';
GRANT CREATE ON SCHEMA public TO ci;

CREATE ROLE laptops LOGIN PASSWORD :'laptops_password';
ALTER DEFAULT PRIVILEGES FOR ROLE ci GRANT SELECT ON TABLES TO laptops;
