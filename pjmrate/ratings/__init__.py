"""What users ask for: profiles, tables, facilities, forecasts, sizing and regression."""
