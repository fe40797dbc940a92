export { StationsScreen as default } from "@/components/stations/stations-screen";

export const metadata = { title: "Stations" };
