export { NewRouteScreen as default } from "@/components/routes/route-screen";

export const metadata = { title: "New route" };
