export { TodayScreen as default } from "@/components/today/today-screen";
