import { body } from "@holdfast/web";
import { api, useLive } from "../service";

export const useCertificateConfig = () =>
  useLive(["certificate config"], () => body(api.GET("/v1/certificates/config")), 60_000);
