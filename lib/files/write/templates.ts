import type { TableKind } from "../fields";

const table = (...lines: string[]): string[][] => lines.map((line) => line.split(","));

/** The plain form of each table, with synthetic rows that load together. */
export const TEMPLATES: Record<TableKind, string[][]> = {
  stops: table(
    "train,sequence,station,code,km,class,seats,boarding,alighting",
    "Sample 1,1,Northtown,NTH,0,Standard,400,yes,no",
    "Sample 1,2,Midtown,MID,85,Standard,400,yes,yes",
    "Sample 1,3,Southtown,STH,210,Standard,,no,yes",
  ),
  stations: table("station,code,alias", "Northtown,NTH,Northtown Central", "Southtown,STH,S. Town"),
  coaches: table(
    "train,class,coach,seats,from,to",
    "Sample 1,Standard,1,100,,",
    "Sample 1,Standard,2,100,,",
    "Sample 1,Standard,3,100,,",
    "Sample 1,Standard,4,100,Northtown,Southtown",
  ),
  seats: table(
    "train,date,class,seats",
    "Sample 1,2025-01-30,Standard,400",
    "Sample 1,2025-01-31,Standard,480",
  ),
  demand: table(
    "train,date,class,origin,destination,passengers,sold_out,waitlisted",
    "Sample 1,2025-01-31,Standard,Northtown,Midtown,180,no,0",
    "Sample 1,2025-01-31,Standard,Northtown,Southtown,300,yes,25",
    "Sample 1,2025-01-31,Standard,Midtown,Southtown,150,no,0",
  ),
  bookings: table(
    "train,date,class,origin,destination,passengers,booking_date,reference,waitlisted",
    "Sample 1,2030-01-31,Standard,Northtown,Southtown,4,2030-01-02,A1,0",
    "Sample 1,2030-01-31,Standard,Northtown,Midtown,2,2030-01-05,A2,0",
    "Sample 1,2030-01-31,Standard,Northtown,Southtown,-1,2030-01-09,A1,0",
  ),
  fares: table(
    "train,class,origin,destination,fare",
    "Sample 1,Standard,Northtown,Midtown,18.50",
    "Sample 1,Standard,Northtown,Southtown,39",
    "Sample 1,Standard,Midtown,Southtown,26",
  ),
  buckets: table(
    "train,class,origin,destination,bucket,share,price",
    "Sample 1,Standard,,,Full,45%,100%",
    "Sample 1,Standard,,,Saver,35%,70%",
    "Sample 1,Standard,,,Promo,20%,45%",
  ),
};
