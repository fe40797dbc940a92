export { RejectedScreen as default } from "@/components/bookings/rejected-screen";

export const metadata = { title: "Rejected bookings" };
