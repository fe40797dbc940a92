export { RoutesScreen as default } from "@/components/routes/routes-screen";

export const metadata = { title: "Routes" };
