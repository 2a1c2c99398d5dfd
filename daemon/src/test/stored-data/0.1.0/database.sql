-- Holdfast backup, format 1, schema 11
COPY account (wallet, spent) FROM stdin;
0x64D8561E7c31A61fB691A92b586D843f49d2503E	77502873600000
\.
COPY admin_log (id, at, actor, action, subject, detail) FROM stdin;
1	2026-12-21 08:49:53.571786+00	operator	price-list	solana 11111111111111111111111111111111 from 2020-01-01T00:00:00Z	1000000000 base units per GiB-day
2	2026-12-21 08:49:55.882947+00	operator	mint-token	0x64D8561E7c31A61fB691A92b586D843f49d2503E	token 5ccf4de5-d263-469f-9f67-4930816363e9 for [pins:read, pins:write, account:read, issuer], until 2126-11-27T08:49:55Z
3	2026-12-21 08:49:56.169119+00	operator	mint-token	0x64D8561E7c31A61fB691A92b586D843f49d2503E	token d19d89e9-9bba-4569-aa96-e3457f7429a1 for [account:read], until 2126-11-27T08:49:56Z
4	2026-12-21 08:49:56.414842+00	operator	revoke-token	d19d89e9-9bba-4569-aa96-e3457f7429a1	1 revoked
5	2026-12-21 08:50:10.894019+00	operator	block	bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq	A notice, ref. 7\\8 «ü»
\.
COPY block (content_id, car_offset, length, codec, multihash) FROM stdin;
1	96	24	85	\\x12203025ec0378cd3e2a687ef371d718e38864bf4bfbe1b0d0deaa4a97fbf17fe759
2	96	79	85	\\x12203556dbd776f9f2fb8bd30b05cddc66e0f3c14c86d625a1ea6cf6ed612ce9aa03
3	97	101	112	\\x12207abf085f0922e9296f93ccfba26f59f2d078ab3915b0d4222db221befc7a4f91
3	235	6	112	\\x1220bfccda787baba32b59c78450ac3d20b633360b43992c77289f9ed46d843561e6
3	278	22	112	\\x1220d7513f648bba07950eeb2dfad888a0b0256ee39930b160085f2041f381e8a0c7
12	96	25	85	\\x12203b937a2fee2f46f722061024155e1e3a242a604b055f7ecd8dd813d96eed48c4
16	96	23	85	\\x12208d6200938ed53aa30a2aaffebe92b756e5c6415025090ce2c5bc4ae562a3129d
17	98	36255	85	\\x122018283cb4d5f884ab9c728a7e40d6c7aaa0390764383c13e902d3893f58b74000
18	98	36228	85	\\x1220c04c3be43f917ede3ffb58f902a80833e1477bff436e23f9e2e31b80ed1049c2
\.
COPY certificate_grant (certificate, cid, payment_id, failures, retry_at) FROM stdin;
Khq3QvuSMeTwDby89fQo6p	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	1	0	\N
2cS7xzKAYu2mCY8EX5FiSi	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	2	0	\N
\.
COPY certificate_key (only_row, private_key, x509) FROM stdin;
t	\\x308206fc020100300d06092a864886f70d0101010500048206e6308206e20201000282018100a5a2de7c2bf15971b5e49b98c33c87c7166fd8f74c3acd028a1457315905f37431ac9608c8f82ecae42ec1d4a20a3f8abeb7fcbbd004766464b1d9a29b8676a27308fae32be6686b09e214c88c99d90b694c451345b6317234b5257d8ec4a24341f5f04c88aa3751eba6a04298ac031cbd6de25548e84df86051c2f6bffb6f2ff1be3c66c3ceff04cdddfcfc76a9ea3a50767a1715800f8e88c20b59bf422120fcfc02ce92e372eb814ddc078f971bb7e7a2c9cc6486ceca429dc4660d74644ede4750de0d113abb06b33e0956dd595ca234aa13dc0e6398e137bf9cb1e86eb90138f6e0a5edb05ebeeb13dce8a8994e773f0d5a229e038ce896287f46f8a5cba5ffb510550edd8cdd6206d1e0bcb78f855349bd525811f20a3e75029a0514ecaa63c94847f2c96913653623c071b1547c03333e0dd3f7500e128075a48375e829a203fad679417efc56a01cff7e976859de27839a7a1eef002fad439194f56bfdac4334a1b02416af0da6359c353b2d1aa90831b5fbe4e65a1824d62077824902030100010282018031460a399638ee0acdb97c302da44c2005a4b03ea106bd060c5d90b2b570f7c391236e5e9eaa760115707368f5eb668bb7c0b4068b1348c504cf8396c3fd743d4f4b54974feff310249884e6442d604becbf2bad5807a31dfe60050f1cf191f3c02391a0b2e7301dc6a482f84cc29f0a65afd2acdc4b7f266c40e666d125d325c81c778b7aa49168b4755d551d57debe0a41b480397d272397bb61f508d87b527cefdb45e89c910b4e2403589c76af603e204737ee8fcbe48f7caf784c785b7e40140391918b33af430908ef32325f27d02b6b569b0234797de7aa31a43913921ce465fdfa92de8ce3f7ec5339a25d994d2179c5393010ffbcec19975ce2b1e6e121c884900335d1027993fe058d89e97a9b820e0892354f01314e424a0624aa21af2b0aff25ad4de0b8cd89525b0ccc2427f229bcaa6f5c9e039316dd31226aa321a9f051fa5b9bb79ef14de5369a22ead4c8e80f7e2e644c56525b1b0e98d9af8233877a1104b99cf758167519b75863381d0380a8fe78d064c54c41e32ea10281c100c1d22a91a7a07e2916164447959d5ed171e5add72678ed0ae1f9a382671b6c4feab87b7d6b4f764331c335160a5836458dd9b0f953791d733ccada213c26cf6f292eb6111ebe3e0c5ea52c94663f0edf7c548459023c4de432f09a63cac131d02345271938be33f35048a2f28273e5869e3d5aa0fe9de8823b0f2bab49490a1842b313d4e3e2ee8b8a5bcdb4abd193d7c3bba052bf835a81474b8bdf69558fe2434b8b2dd0d803e6b853487e1bfae080fb6b58c2fd5cd5a3166289e3fa928b6b0281c100dac5fcf10b0982f8cc435177dd9791fe3967baf9ebc70d5a99043a3bed9699019c3f1ad16a822a24c3311c4b0b693024d18386195695e6a0c9ff52f1a7501eb7d6ba63a762c0bca64ee841d26a444f6911a60ccdbeee1920595934cf05c76c678d9d92d189e444f27aa5796d8a68890138cb8a6fb1c4f9630696b2abadcb99fbbd2c52f8b9d39925d352d6dc6c686d38e970f302bbff8394f95b0f9e98f0e004f194e32dd1e361b3c69a9351da2564343ac1b9feaa974c2a97e247d70e79ea1b0281c00446c4d5ade326a5756d4c585ffeb6e6dc227b317211dcf90e7f599239002be59f822e8757e4caf13499e003fa7a73c8191722867dc70055589409380e81b4b5f92ca4abc007e68a935405a5c893bf9a42be02a58c1d1482e274d89337180827557fe31af55b8cfde35996eecede0bc46a9d63f0856daa81a517f298b6e73ba7c960f6210e5e257142be3fcdaab4d7143da758243b4184afb189032f0cbdec8ccb7b5138d390d095389fedcb8a86808998028854d50e455071dffeb6df0278bd0281c00c5c798149255d701f62825cea7960f76358f8189cf8df494a3211f446e56679cfd144fba62ffa9f9f23cc3c75459941cb50ca27ee5b83ef7bda605e651cc2cf92636fb40a8167676237ff581b4706d1a1fca6e68d2e38df3a0d2f4daf3ee862257f4cc7682a2cb722b4ecda82a28b73353952f622ae458511df3bf3355bb6b4a1a8ba7b714c826fbfb4038dead62fadb28afe401e4d3eab1137d2f71c1f28193f693138ea8e157c29f19bf7590319d955a49294d020c25df9bd006027623e170281c07c0742d23a72b33b67df6d87153e2076e4e4ab6d007bf23af06cee998fabbd2db8955d414d31e120c8fa1aed4900b4a38b29db3a254bbb8b91db1766048b18fc96c21f48237153f3c4f99be1120f546366d93f5a744538a56a35c39fc40007f50d5023cd44e8af16f0be84244b780f935e0f1aff597ed9db3711db3bea112c56e865796ee34271aa2b1800aa94716dfd9cef2ff94e52d67dd1fb555be4a85698ed590675dc85fd7a84c83586b1893d06304db0c673d99633c05a0d763d73c71f	\\x308203a63082020ea003020102020601a297cb5525300d06092a864886f70d01010b050030133111300f06035504030c08486f6c64666173743020170d3236313232303038353031345a180f32313236313132373038353031345a30133111300f06035504030c08486f6c6466617374308201a2300d06092a864886f70d01010105000382018f003082018a0282018100a5a2de7c2bf15971b5e49b98c33c87c7166fd8f74c3acd028a1457315905f37431ac9608c8f82ecae42ec1d4a20a3f8abeb7fcbbd004766464b1d9a29b8676a27308fae32be6686b09e214c88c99d90b694c451345b6317234b5257d8ec4a24341f5f04c88aa3751eba6a04298ac031cbd6de25548e84df86051c2f6bffb6f2ff1be3c66c3ceff04cdddfcfc76a9ea3a50767a1715800f8e88c20b59bf422120fcfc02ce92e372eb814ddc078f971bb7e7a2c9cc6486ceca429dc4660d74644ede4750de0d113abb06b33e0956dd595ca234aa13dc0e6398e137bf9cb1e86eb90138f6e0a5edb05ebeeb13dce8a8994e773f0d5a229e038ce896287f46f8a5cba5ffb510550edd8cdd6206d1e0bcb78f855349bd525811f20a3e75029a0514ecaa63c94847f2c96913653623c071b1547c03333e0dd3f7500e128075a48375e829a203fad679417efc56a01cff7e976859de27839a7a1eef002fad439194f56bfdac4334a1b02416af0da6359c353b2d1aa90831b5fbe4e65a1824d6207782490203010001300d06092a864886f70d01010b0500038201810060d2f8f9cae09143ec14cff8938c1ed7a344b80880858f471a04111be530f96e3789e582d0a1b09f90278bedd914a72376823a1dfd01943fc13e2478691ee21333c7a01b50a1db07f6e31ab068587dda5f0f534fe2f38e62c624bf96b7c86f86941b83d4d52f440321a3c3669f4ecec04862a0bb24c1fef3a4701de2176cf5f70bb388310854645062959227996ffc50298c40ac5616ed5c1b796af81fc926606007c42c15a42b11b86ef29de1c39b57a73ef711f61049d953fe4bcfc5930198e34f422003a5895032a038640acd82442611c7903731b9fa9b2fad7b63bc460c69995870a145075001830909af7f8edca980bc5edd42f0929c8b3876486a1acfec75178ab911cf4e9937583fd582fe8197a37873b608c9ba27fc8aec8cdd9ee744e62fdad64a1541c47cd30d82fc74cddd2b90024995ed2cde1a68cd5d49aefaff41d79894416010df42d748b9e33eaaeafc5e68d64091ae2be1f483a257c063f9590588179f3a2b34c6e20d64284f96bd7259688c44bbd614cab45b8ad49ea5
\.
COPY chain (name, identity, escrow, registered_at, version, head, cursor, finalized, confirmed_position, final_position, read_through, payments, polled_at, error, halted) FROM stdin;
holdfast.certificates	the certificates	f	2026-12-21 08:49:52.989791+00	6	2	2	2	2	2	2026-12-21 08:50:22+00	2	2026-12-21 08:50:22.158647+00	\N	\N
balance	the prepaid balances	f	2026-12-21 08:49:52.962243+00	3	1	1	1	1	1	2026-12-21 08:50:14.531697+00	1	2026-12-21 08:50:14.530725+00	\N	\N
anvil	eip155:31337:0x4F36A02b724Dfd7661a5c1cEb092a149Bf19b421	t	2026-12-21 08:49:53.205402+00	137	68	68	64	9	9	2026-12-21 08:50:19+00	5	2026-12-21 08:50:24.197951+00	\N	\N
solana	solana:BhAg2XcToXXdVboamEyQRKdmugKNAY46y5fZ1QQhekzn	f	2026-12-21 08:49:53.236023+00	274	2098	2098	2098	4	4	2026-12-21 08:50:22+00	3	2026-12-21 08:50:24.264854+00	\N	\N
\.
COPY chain_change (id, event_id, cid) FROM stdin;
\.
COPY content (id, cid, created_at, blocked, staged_until, state, reason_code, reason, paid_until, wanted, wants_members, budget, demand, lapsed_at, review_at, size, blocks, stored, archived, replicas, replicated, replicas_checked_at, pinned_at, failure_code, failure, failed_demand, members_known, members_error, car_length, car_sha256, services, damaged_nodes, top_up, audited_at, audit_passed_at, scrub_offset, media_type, announced, warned_until) FROM stdin;
6	bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke	2026-12-21 08:49:58.585462+00	\N	\N	expired	EXPIRED	The paid period ended at 2026-12-21T08:49:59Z. Pay for this CID again to renew it.	2026-12-21 08:49:59+00	f	f	0	0	2026-12-21 08:49:59.004969+00	\N	24	1	f	f	0	f	2026-12-21 08:50:03.667483+00	\N	\N	\N	0	f	\N	\N	\N	{}	{}	f	2026-12-21 08:50:03.675713+00	2026-12-21 08:50:03.675713+00	0	text/plain	expired 2026-12-21T08:49:59Z	1970-01-01 00:00:00+00
17	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	2026-12-21 08:50:21.195869+00	\N	\N	pinned	\N	\N	2126-11-27 08:50:14+00	t	f	9223372036854775807	0	\N	2126-11-27 08:50:14+00	36255	1	t	t	1	t	2026-12-21 08:50:23.736693+00	2026-12-21 08:50:21.341233+00	\N	\N	0	f	\N	36353	3947ad56017efe2c881861c0a64d1432c0543a6abc7339bf4eaa5f01b5891dbb	{}	{}	f	2026-12-21 08:50:23.751275+00	2026-12-21 08:50:23.751275+00	0	application/pdf	pinned	1970-01-01 00:00:00+00
12	bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq	2026-12-21 08:50:07.349807+00	A notice, ref. 7\\8 «ü»	\N	blocked	BLOCKED	The operator does not serve this content: A notice, ref. 7\\8 «ü». Ask the operator if that is a mistake.	2126-11-27 08:50:07+00	f	f	9223372036854775807	0	\N	2126-11-27 08:50:07+00	25	1	t	t	0	f	2026-12-21 08:50:07.423119+00	2026-12-21 08:50:07.422682+00	\N	\N	0	f	\N	121	b089882cba02b3ee8e9bdeb3bfbd131badff57217395c6133a447bc3823b449f	{}	{}	f	2026-12-21 08:50:23.77242+00	\N	0	text/plain	pinned	1970-01-01 00:00:00+00
16	bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu	2026-12-21 08:50:14.55323+00	\N	\N	pinned	\N	\N	2064-06-11 20:50:14+00	t	f	9223372036854775807	0	\N	2064-06-11 20:50:14+00	23	1	t	t	1	t	2026-12-21 08:50:23.695044+00	2026-12-21 08:50:14.63531+00	\N	\N	0	f	\N	119	1c6d84b8b086e430c0f54ac09fb11b7f9ad8c6c3da0e518908bbc507faa0719f	{}	{}	f	2026-12-21 08:50:23.7126+00	2026-12-21 08:50:23.7126+00	0	text/plain	pinned	1970-01-01 00:00:00+00
18	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	2026-12-21 08:50:22.189995+00	\N	\N	pinned	\N	\N	2126-11-27 08:50:22+00	t	f	9223372036854775807	0	\N	2126-11-27 08:50:22+00	36228	1	t	t	1	t	2026-12-21 08:50:23.660796+00	2026-12-21 08:50:22.298203+00	\N	\N	0	f	\N	36326	115c22efdd48d5248ee5d24db53c1414cee4b9acfd67393c48dac74e8d0db0fc	{}	{}	f	2026-12-21 08:50:23.681633+00	2026-12-21 08:50:23.681633+00	0	application/pdf	pinned	1970-01-01 00:00:00+00
1	bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	2026-12-21 08:49:56.856814+00	\N	\N	pinned	\N	\N	2126-12-13 18:02:53+00	t	f	9223372036854775807	0	\N	2126-12-13 18:02:53+00	24	1	t	t	1	t	2026-12-21 08:50:23.791494+00	2026-12-21 08:49:57.142859+00	\N	\N	0	f	\N	120	64b435d9f5dc3375401a586aae502183c7deef885fdba85689e88c4e989d84fb	{}	{}	f	2026-12-21 08:50:23.800193+00	2026-12-21 08:50:23.800193+00	0	text/plain	pinned	1970-01-01 00:00:00+00
3	bafybeid2x4ef6cjc5euw7e6m7org6wps2b4kwoivwdkcelnseg7py6spse	2026-12-21 08:49:57.16786+00	\N	\N	pinned	\N	\N	2126-11-27 08:49:56+00	t	f	9223372036854775807	0	\N	2126-11-27 08:49:56+00	129	3	t	t	1	t	2026-12-21 08:50:23.813285+00	2026-12-21 08:49:57.352927+00	\N	\N	0	f	\N	300	f68d4bd2d6aa20f456ad35a80df96c81fc42f7bca7053e757b0a77919a24891f	{}	{}	f	2026-12-21 08:50:23.842016+00	2026-12-21 08:50:23.842016+00	0	inode/directory	pinned	1970-01-01 00:00:00+00
2	bafkreibvk3n5o5xz6l5yxuylaxg5yzxa6pauzbwwewq6u3hw5vqsz2nkam	2026-12-21 08:49:56.856814+00	\N	\N	pinned	\N	\N	2126-11-27 08:49:56+00	t	f	9223372036854775807	0	\N	2126-11-27 08:49:56+00	79	1	t	t	1	t	2026-12-21 08:50:23.851633+00	2026-12-21 08:49:57.142896+00	\N	\N	0	t	\N	175	133a0aa32b7e18933495381ed9f11574d8d2a4a99503c8df863b8a40478bac95	{}	{}	f	2026-12-21 08:50:23.85912+00	2026-12-21 08:50:23.85912+00	0	text/plain	pinned	1970-01-01 00:00:00+00
\.
COPY content_label (cid, name, project, tags, folded_name, folded_project, folded_tags) FROM stdin;
bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	Two chains	\N	{sample}	two chains	\N	{sample}
\.
COPY cordon (peer, name) FROM stdin;
\.
COPY denied (id, multihash, cid, reason) FROM stdin;
1	\\x12203b937a2fee2f46f722061024155e1e3a242a604b055f7ecd8dd813d96eed48c4	bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq	A notice, ref. 7\\8 «ü»
\.
COPY event (id, "time", type, cid, data) FROM stdin;
1797842997191367	2026-12-21 08:49:57.191284+00	pinned	bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	{"cid":"bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle","state":"pinned","reasonCode":null,"reason":null,"size":24,"paidUntil":"2126-11-27T08:49:56Z"}
1797842997397086	2026-12-21 08:49:57.397049+00	pinned	bafkreibvk3n5o5xz6l5yxuylaxg5yzxa6pauzbwwewq6u3hw5vqsz2nkam	{"cid":"bafkreibvk3n5o5xz6l5yxuylaxg5yzxa6pauzbwwewq6u3hw5vqsz2nkam","state":"pinned","reasonCode":null,"reason":null,"size":79,"paidUntil":"2126-11-27T08:49:56Z"}
1797842997397087	2026-12-21 08:49:57.397049+00	pinned	bafybeid2x4ef6cjc5euw7e6m7org6wps2b4kwoivwdkcelnseg7py6spse	{"cid":"bafybeid2x4ef6cjc5euw7e6m7org6wps2b4kwoivwdkcelnseg7py6spse","state":"pinned","reasonCode":null,"reason":null,"size":129,"paidUntil":"2126-11-27T08:49:56Z"}
1797842998611998	2026-12-21 08:49:58.611946+00	refunded	\N	{"chain":"solana","id":"431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt","transaction":"431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt","block":2031,"time":"2026-12-21T08:49:56Z","kind":"invalid","cid":null,"subject":"not a CID","payer":"GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7","refundTo":"GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7","token":"11111111111111111111111111111111","amount":"1000000","byteSeconds":"92771293593","confirmed":true,"final":true,"status":"refunded","refundOwed":false,"reasonCode":"INVALID_CID","reason":"The payment does not name a usable CID: it is not a CID; one starts with Qm or baf, as `ipfs add` prints it.","settlement":"ncXtpjZExP8N81ZVNzqMTw1sUFvd2Niy2SeCJhdTvFchBNoWyHrrBucfcjuCeWTbgCJ2jWK8wQ9dFRmQA2ETruU"}
1797842998718703	2026-12-21 08:49:58.718669+00	pinned	bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke	{"cid":"bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke","state":"pinned","reasonCode":null,"reason":null,"size":24,"paidUntil":"2026-12-21T08:49:59Z"}
1797842999017039	2026-12-21 08:49:59.016995+00	expired	bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke	{"cid":"bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke","state":"expired","reasonCode":"EXPIRED","reason":"The paid period ended at 2026-12-21T08:49:59Z. Pay for this CID again to renew it.","size":24,"paidUntil":"2026-12-21T08:49:59Z"}
1797843001417273	2026-12-21 08:50:01.417223+00	refunded	\N	{"chain":"anvil","id":"2","transaction":"0xba9575a773168792e581074c7d14a4bab9441bdaa2b2f5219ab68d8e83a851dd","block":32,"time":"2026-12-21T08:49:56Z","kind":"invalid","cid":null,"subject":"not a CID","payer":"0x64D8561E7c31A61fB691A92b586D843f49d2503E","refundTo":"0x64D8561E7c31A61fB691A92b586D843f49d2503E","token":"0x19029fDC2CC895f713a609a73850DAaDAe5f30E6","amount":"1000000000000000","byteSeconds":"92771293593","confirmed":true,"final":true,"status":"refunded","refundOwed":false,"reasonCode":"INVALID_CID","reason":"The payment does not name a usable CID: it is not a CID; one starts with Qm or baf, as `ipfs add` prints it.","settlement":"0xc1116c7242337aa696c381576c83a6d4ca6c2a9451ad6fdb5fd31661e6e0c5d1"}
1797843007434251	2026-12-21 08:50:07.434211+00	pinned	bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq	{"cid":"bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq","state":"pinned","reasonCode":null,"reason":null,"size":25,"paidUntil":"2126-11-27T08:50:07Z"}
1797843014647184	2026-12-21 08:50:14.647155+00	pinned	bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu	{"cid":"bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu","state":"pinned","reasonCode":null,"reason":null,"size":23,"paidUntil":"2064-06-11T20:50:14Z"}
1797843021376911	2026-12-21 08:50:21.37683+00	pinned	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	{"cid":"bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa","state":"pinned","reasonCode":null,"reason":null,"size":36255,"paidUntil":"2126-11-27T08:50:14Z"}
1797843021904731	2026-12-21 08:50:21.904642+00	certificate	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	{"hash":"0114ded91821a7f1d76d2984f9814a04e94b3883f34d6c3ceae98f3731a75766","type":"Deed","cid":"bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa","chain":"anvil","transaction":"0x80b2bc648a77a0fc54612fb3c3344e8a18836ffa568b2f9d9d558e2ede06e7a4","issuedAt":"2026-12-21T08:50:14Z","expiresAt":null}
1797843022314135	2026-12-21 08:50:22.314102+00	pinned	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	{"cid":"bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi","state":"pinned","reasonCode":null,"reason":null,"size":36228,"paidUntil":"2126-11-27T08:50:22Z"}
1797843023359803	2026-12-21 08:50:23.359767+00	certificate	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	{"hash":"c235b5c8a85d9859dd9f274d5d8b923639cafb536c5da3601fbf5064d6a4cc38","type":"Deed","cid":"bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi","chain":"solana","transaction":"5CxUJ6oDNYt1n7EFYJUDUcKxUUBT7fgh1ndYaE8zn1WfKgPVfypvKnnuwmj5iyCmHbA4Z3LcKLojWENtZ3HzBY1F","issuedAt":"2026-12-21T08:50:22Z","expiresAt":null}
\.
COPY event_log (only_row, last_id, pruned_through) FROM stdin;
t	1797843023359803	1797842993016350
\.
COPY flyway_schema_history (installed_rank, version, description, type, script, checksum, installed_by, installed_on, execution_time, success) FROM stdin;
1	1	ledger	SQL	V1__ledger.sql	1879746856	postgres	2026-12-21 08:49:52.786519	37	t
2	2	evm	SQL	V2__evm.sql	-1917942399	postgres	2026-12-21 08:49:52.855672	10	t
3	3	solana	SQL	V3__solana.sql	138983987	postgres	2026-12-21 08:49:52.878399	10	t
4	4	scheduler	SQL	V4__scheduler.sql	-270846660	postgres	2026-12-21 08:49:52.89849	20	t
5	6	denylist	SQL	V6__denylist.sql	-1504148690	postgres	2026-12-21 08:49:52.92863	8	t
6	7	uploads	SQL	V7__uploads.sql	-1510120901	postgres	2026-12-21 08:49:52.943165	5	t
7	8	accounts	SQL	V8__accounts.sql	1674903835	postgres	2026-12-21 08:49:52.955279	19	t
8	9	certificates	SQL	V9__certificates.sql	-1326707858	postgres	2026-12-21 08:49:52.984905	19	t
9	10	events	SQL	V10__events.sql	1951337191	postgres	2026-12-21 08:49:53.013111	11	t
10	11	operations	SQL	V11__operations.sql	-1744461969	postgres	2026-12-21 08:49:53.030203	14	t
\.
COPY keeper_task (content_id, due_at, revision, attempts, stalled_ms, stalled_for, most_blocks, lease, leased_until, error, queued_at, paused) FROM stdin;
\.
COPY maintenance (only_row, until) FROM stdin;
t	1970-01-01 00:00:00+00
\.
COPY pin_request (id, request_id, wallet, created, cid, cid_as_given, name, folded_name, origins, meta, size, covered_until, outgrown, due_at, starved, failure_code, failure, dial_at) FROM stdin;
1	7f523b0d-aadc-4ef7-a6a3-abda7d639d16	0x64D8561E7c31A61fB691A92b586D843f49d2503E	2026-12-21 08:50:14.494+00	bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu	bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu	Résumé	résumé	{}	{"app": "line\\nbreak"}	23	2064-06-11 20:50:14+00	0	2064-06-11 20:30:14+00	f	\N	\N	\N
\.
COPY qrtz_blob_triggers (sched_name, trigger_name, trigger_group, blob_data) FROM stdin;
\.
COPY qrtz_calendars (sched_name, calendar_name, calendar) FROM stdin;
\.
COPY qrtz_cron_triggers (sched_name, trigger_name, trigger_group, cron_expression, time_zone_id) FROM stdin;
\.
COPY qrtz_fired_triggers (sched_name, entry_id, trigger_name, trigger_group, instance_name, fired_time, sched_time, priority, state, job_name, job_group, is_nonconcurrent, requests_recovery) FROM stdin;
\.
COPY qrtz_job_details (sched_name, job_name, job_group, description, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery, job_data) FROM stdin;
holdfast	requeue	DEFAULT	\N	dev.holdfast.schedule.Schedule$Turn	f	t	f	f	\\x230a234d6f6e204465632032312030383a34393a35332055544320323032360a
holdfast	purge tokens	DEFAULT	\N	dev.holdfast.schedule.Schedule$Turn	f	t	f	f	\\x230a234d6f6e204465632032312030383a34393a35332055544320323032360a
holdfast	reconcile	DEFAULT	\N	dev.holdfast.schedule.Schedule$Turn	f	t	f	f	\\x230a234d6f6e204465632032312030383a34393a35332055544320323032360a
holdfast	audit	DEFAULT	\N	dev.holdfast.schedule.Schedule$Turn	f	t	f	f	\\x230a234d6f6e204465632032312030383a34393a35332055544320323032360a
\.
COPY qrtz_locks (sched_name, lock_name) FROM stdin;
holdfast	TRIGGER_ACCESS
holdfast	STATE_ACCESS
\.
COPY qrtz_paused_trigger_grps (sched_name, trigger_group) FROM stdin;
\.
COPY qrtz_scheduler_state (sched_name, instance_name, last_checkin_time, checkin_interval) FROM stdin;
holdfast	a9e8fb1b-8fcf-48d5-8b6d-2277b481fecc	1797843023703	3000
\.
COPY qrtz_simple_triggers (sched_name, trigger_name, trigger_group, repeat_count, repeat_interval, times_triggered) FROM stdin;
holdfast	purge tokens	DEFAULT	-1	600000	1
holdfast	requeue	DEFAULT	-1	10000	4
holdfast	reconcile	DEFAULT	-1	10000	4
holdfast	audit	DEFAULT	-1	10000	4
\.
COPY qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, str_prop_1, str_prop_2, str_prop_3, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2) FROM stdin;
\.
COPY qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, description, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, end_time, calendar_name, misfire_instr, job_data) FROM stdin;
holdfast	requeue	DEFAULT	requeue	DEFAULT	\N	1797843033444	1797843023444	5	WAITING	SIMPLE	1797842993444	0	\N	2	\\x
holdfast	reconcile	DEFAULT	reconcile	DEFAULT	\N	1797843033615	1797843023615	5	WAITING	SIMPLE	1797842993615	0	\N	2	\\x
holdfast	audit	DEFAULT	audit	DEFAULT	\N	1797843033623	1797843023623	5	WAITING	SIMPLE	1797842993623	0	\N	2	\\x
holdfast	purge tokens	DEFAULT	purge tokens	DEFAULT	\N	1797843593608	1797842993608	5	WAITING	SIMPLE	1797842993608	0	\N	2	\\x
\.
COPY sign_in_nonce (nonce, expires_at) FROM stdin;
\.
COPY stored_bytes (bytes) FROM stdin;
72763
\.
COPY token_key (kid, secret, retires_at) FROM stdin;
06fd4006878dbbda	\\xf592ea6ab17ca2304875d900adb92d1eec9cebe49c2851256dd43140ed2d336b	\N
\.
COPY upload (id, address, reserved, expires_at, length, metadata, cid) FROM stdin;
\.
COPY upload_root (cid, address, bytes, expires_at) FROM stdin;
\.
COPY webhook (name, cursor) FROM stdin;
\.
COPY anchor_cursor (chain, source, cursor) FROM stdin;
anvil	0xC937Bb3e54CC72FbaE7a69CAa84Ad9E79Be132d1	64 0xdffde69e4272fada82fe3fac9053e9ee4bb311499e6a917ba32caf362ede03d7 0x4ff95f0e7b771c83581f4066e1750baecb64c960fd9fe84b3ccb3e6b586169d9
solana	BhAg2XcToXXdVboamEyQRKdmugKNAY46y5fZ1QQhekzn	2098 2096 5CxUJ6oDNYt1n7EFYJUDUcKxUUBT7fgh1ndYaE8zn1WfKgPVfypvKnnuwmj5iyCmHbA4Z3LcKLojWENtZ3HzBY1F
\.
COPY anchor_event (id, chain, source, block, ordinal, transaction, "time", kind, signer, certificate, cid, detail, expires_at) FROM stdin;
1	anvil	0xC937Bb3e54CC72FbaE7a69CAa84Ad9E79Be132d1	58	0	0xecd0ab9e6ffd75578dac259cdccb3e9a06681109f0a2b291f80423a0842b2ba9	2026-12-21 08:50:14+00	registered	0x64D8561E7c31A61fB691A92b586D843f49d2503E	\N	bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	0x64D8561E7c31A61fB691A92b586D843f49d2503E	\N
2	anvil	0xC937Bb3e54CC72FbaE7a69CAa84Ad9E79Be132d1	66	1	0x80b2bc648a77a0fc54612fb3c3344e8a18836ffa568b2f9d9d558e2ede06e7a4	2026-12-21 08:50:21+00	certified	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	Khq3QvuSMeTwDby89fQo6p	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	Deed	\N
3	solana	BhAg2XcToXXdVboamEyQRKdmugKNAY46y5fZ1QQhekzn	2096	0	5CxUJ6oDNYt1n7EFYJUDUcKxUUBT7fgh1ndYaE8zn1WfKgPVfypvKnnuwmj5iyCmHbA4Z3LcKLojWENtZ3HzBY1F	2026-12-21 08:50:22+00	certified	BhAg2XcToXXdVboamEyQRKdmugKNAY46y5fZ1QQhekzn	2cS7xzKAYu2mCY8EX5FiSi	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	Deed	\N
\.
COPY archive_copy (content_id, archive, checked_at) FROM stdin;
18	local	2026-12-21 08:50:23.655122+00
16	local	2026-12-21 08:50:23.687654+00
17	local	2026-12-21 08:50:23.733405+00
12	local	2026-12-21 08:50:23.771887+00
1	local	2026-12-21 08:50:23.789011+00
3	local	2026-12-21 08:50:23.805939+00
2	local	2026-12-21 08:50:23.84507+00
\.
COPY certificate (hash, id, type, chain, issued_at, expires_at, requester, cid, pdf, due_at, obstacle, announced) FROM stdin;
0114ded91821a7f1d76d2984f9814a04e94b3883f34d6c3ceae98f3731a75766	Khq3QvuSMeTwDby89fQo6p	Deed	anvil	2026-12-21 08:50:14+00	\N	0x64D8561E7c31A61fB691A92b586D843f49d2503E	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	\N	\N	\N	t
c235b5c8a85d9859dd9f274d5d8b923639cafb536c5da3601fbf5064d6a4cc38	2cS7xzKAYu2mCY8EX5FiSi	Deed	solana	2026-12-21 08:50:22+00	\N	0x64D8561E7c31A61fB691A92b586D843f49d2503E	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	\N	\N	\N	t
\.
COPY chain_event (id, chain, "position", block, transaction, "time", fingerprint, kind, payment_id, payer, refund_to, token, amount, byte_seconds, cid, subject, reason, seconds, announced) FROM stdin;
1	anvil	1	31	0x904bfffa740230255083b74ab00db20c66ef10ef2fdb7737df1500e8202fa37b	2026-12-21 08:49:56+00	49731d93185061c859922a350ab2747859d9b27d6f3498e3	pin	1	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x19029fDC2CC895f713a609a73850DAaDAe5f30E6	2227783203125000000	206674329600000	bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	\N	\N	\N	f
2	anvil	2	32	0xba9575a773168792e581074c7d14a4bab9441bdaa2b2f5219ab68d8e83a851dd	2026-12-21 08:49:56+00	169a7e911f63fdd57e031d5fd80344622c5dd8efdcc88a46	invalid	2	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x19029fDC2CC895f713a609a73850DAaDAe5f30E6	1000000000000000	92771293593	\N	not a CID	it is not a CID; one starts with Qm or baf, as `ipfs add` prints it	\N	f
3	anvil	3	33	0xdbcd433af78f1f7bf95349b0f8c03e7e2f366a8b461dcc9a26307e187761493f	2026-12-21 08:49:56+00	ed9541d88ba063bbfa029c227b7067749986585bd3b33a70	parse	3	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x19029fDC2CC895f713a609a73850DAaDAe5f30E6	4455566406250000000	413348659200000	bafkreibvk3n5o5xz6l5yxuylaxg5yzxa6pauzbwwewq6u3hw5vqsz2nkam	\N	\N	\N	f
4	solana	1	2031	Awa8JYdgrGZowXGRMc7EegKLWcwAQC8syjfUq2uEbiRQwfFd6LFiNjDrNwjv6ndCrpZSaaYHog4zAZRm8qNzM6Z	2026-12-21 08:49:56+00	paid Awa8JYdgrGZowXGRMc7EegKLWcwAQC8syjfUq2uEbiRQwfFd6LFiNjDrNwjv6ndCrpZSaaYHog4zAZRm8qNzM6Z	pin	Awa8JYdgrGZowXGRMc7EegKLWcwAQC8syjfUq2uEbiRQwfFd6LFiNjDrNwjv6ndCrpZSaaYHog4zAZRm8qNzM6Z	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	11111111111111111111111111111111	1000000	92771293593	bafkreibqexwag6gnhyvgq7xtohlrry4ims7ux67bwdin5ksks757c77hle	\N	\N	\N	f
5	solana	2	2031	431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	2026-12-21 08:49:56+00	paid 431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	invalid	431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	11111111111111111111111111111111	1000000	92771293593	\N	not a CID	it is not a CID; one starts with Qm or baf, as `ipfs add` prints it	\N	f
6	solana	3	2034	4UCiebn8cmGeNsQ6KpHXZUbcpuN4sVHfg4TNxP7r7UdLiJJqvnLx6yLtr9ZGvHqGUqyNCtHfi1aHTitM662m1pFV	2026-12-21 08:49:57+00	paid 4UCiebn8cmGeNsQ6KpHXZUbcpuN4sVHfg4TNxP7r7UdLiJJqvnLx6yLtr9ZGvHqGUqyNCtHfi1aHTitM662m1pFV	pin	4UCiebn8cmGeNsQ6KpHXZUbcpuN4sVHfg4TNxP7r7UdLiJJqvnLx6yLtr9ZGvHqGUqyNCtHfi1aHTitM662m1pFV	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	GnUroH6BdiDKMKshFTunoVe2xmcBLQdh9CsWLGvX36N7	11111111111111111111111111111111	2	185542	bafkreiakfhdo2duciunwhvuetrsf3mesb26vkcb6ejjibmgx6o7r2f5qke	\N	\N	\N	f
7	solana	4	2034	ncXtpjZExP8N81ZVNzqMTw1sUFvd2Niy2SeCJhdTvFchBNoWyHrrBucfcjuCeWTbgCJ2jWK8wQ9dFRmQA2ETruU	2026-12-21 08:49:57+00	refunded 431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	refunded	431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	\N	\N	\N	\N	\N	\N	\N	REFUNDED	\N	t
8	anvil	4	36	0x49b80d8f15e93a8e913e451c9d99a2e1afbb9db435ab4c2747aebe795fc260d4	2026-12-21 08:49:58+00	de78bfc35f127c39c1c8f3b256cfff99477c4e74eb67c8ca	accepted	1	\N	\N	\N	\N	\N	\N	\N	\N	\N	f
10	anvil	6	38	0xcd9a6b73e81083367429fcc1864e92e0cac8b663f34cbb488458526bcc0b2e00	2026-12-21 08:49:59+00	af9a03afe1a9302b7ac5fcbb7539ef2d85cd4772f42cb05a	accepted	3	\N	\N	\N	\N	\N	\N	\N	\N	\N	f
9	anvil	5	37	0xc1116c7242337aa696c381576c83a6d4ca6c2a9451ad6fdb5fd31661e6e0c5d1	2026-12-21 08:49:58+00	725b7a558296f90f9602af3110b4384ab5369ecd5da7f1e0	refunded	2	\N	\N	\N	\N	\N	\N	\N	INVALID_CID	\N	t
11	anvil	7	47	0x3974064a9e9cbcbcac800dbfa9fbc5919561ceed291ee889f15fd58007ba01aa	2026-12-21 08:50:07+00	3da26a3da59e6ffd535ba395b30ef4c1fe25c3f1b8749fb3	pin	7	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x19029fDC2CC895f713a609a73850DAaDAe5f30E6	2227783203125000000	206674329600000	bafkreib3sn5c73rpi33sebqqeqkv4hr2eqvgasyfl57m3doycpmw53kiyq	\N	\N	\N	f
12	anvil	8	52	0x88b132625f7fdf3ffb1a2153746b39a82c879bac52518df47678f42abfb6fb72	2026-12-21 08:50:10+00	385a2e2f02a0e32a34a606a3fa1b507de2d3b408cb22c2a9	accepted	7	\N	\N	\N	\N	\N	\N	\N	\N	\N	f
13	anvil	9	53	0xff2aefb4c82a28095c46f4425d14db5795db383f78027353952530bbd1a02c18	2026-12-21 08:50:10+00	9ff83f06bc1e855609d411f430b4657e4fb1c275f1be6207	deposit	9	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x19029fDC2CC895f713a609a73850DAaDAe5f30E6	6683349609375000000	620022988800000	\N	0x64D8561E7c31A61fB691A92b586D843f49d2503E	\N	\N	f
14	balance	1	1	1	2026-12-21 08:50:14+00	1	keep	1	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	balance	0	77502873600000	bafkreienmiajhdwvhkrqukvp727jfn2w4xdecubfbegofrn4jlswfiystu	\N	\N	3153600000	f
15	holdfast.certificates	1	1	0114ded91821a7f1d76d2984f9814a04e94b3883f34d6c3ceae98f3731a75766	2026-12-21 08:50:14+00	1	keep	1	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	certificate	0	52908628377600000	bafkreiayfa6ljvpyqsvzy4ukpzannr5kua4qozbyhqj6sawtre7vrn2aaa	\N	\N	3153600000	f
16	holdfast.certificates	2	2	c235b5c8a85d9859dd9f274d5d8b923639cafb536c5da3601fbf5064d6a4cc38	2026-12-21 08:50:22+00	2	keep	2	0x64D8561E7c31A61fB691A92b586D843f49d2503E	0x64D8561E7c31A61fB691A92b586D843f49d2503E	certificate	0	52908628377600000	bafkreigajq56ip4rp3pd762y7ebkqcbt4fdxx72dnyr7tyxddoao2ecjyi	\N	\N	3153600000	f
\.
COPY content_history (id, content_id, "time", kind, detail) FROM stdin;
1	1	2026-12-21 08:49:57.150176+00	pinned	On 1 replicas and in the archive.
2	2	2026-12-21 08:49:57.151122+00	pinned	On 1 replicas and in the archive.
3	3	2026-12-21 08:49:57.354719+00	pinned	On 1 replicas and in the archive.
4	6	2026-12-21 08:49:58.701317+00	pinned	On 1 replicas and in the archive.
5	6	2026-12-21 08:50:07.1639+00	released	Removed from the IPFS nodes and the archive.
6	12	2026-12-21 08:50:07.424435+00	pinned	On 1 replicas and in the archive.
7	16	2026-12-21 08:50:14.637092+00	pinned	On 1 replicas and in the archive.
8	17	2026-12-21 08:50:21.34783+00	pinned	On 1 replicas and in the archive.
9	18	2026-12-21 08:50:22.300058+00	pinned	On 1 replicas and in the archive.
\.
COPY content_member (root_id, member_id, ordinal) FROM stdin;
2	3	1
\.
COPY escrow_mark (chain, "position") FROM stdin;
anvil	9
\.
COPY evm_cursor (chain, tip_block, tip_hash, tip_sequence, final_block, final_hash) FROM stdin;
anvil	68	0x4ff95f0e7b771c83581f4066e1750baecb64c960fd9fe84b3ccb3e6b586169d9	9	64	0xdffde69e4272fada82fe3fac9053e9ee4bb311499e6a917ba32caf362ede03d7
\.
COPY evm_transaction (chain, sender, nonce, recipient, data, gas, created_at, result, mined_block, mined_hash, void) FROM stdin;
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	3	0x4F36A02b724Dfd7661a5c1cEb092a149Bf19b421	0x169099d60000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000070000000000000000000000000000000000000000000000000000000000000019000000000000000000000000000000000000000000000000000000012721063f9cd844c2880d984c37a8424b3b43629a35dbae00ee1ea846ca0480bfc68d371f	104560	2026-12-21 08:50:10.518576+00	succeeded	52	0x88b132625f7fdf3ffb1a2153746b39a82c879bac52518df47678f42abfb6fb72	f
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	0	0x4F36A02b724Dfd7661a5c1cEb092a149Bf19b421	0x169099d600000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000180000000000000000000000000000000000000000000000000000000127369fcd8904a16c335857fbaed172351393d65457c6f91d1c9dd59802c7856c6a3a0bc0	125950	2026-12-21 08:49:58.599411+00	succeeded	36	0x49b80d8f15e93a8e913e451c9d99a2e1afbb9db435ab4c2747aebe795fc260d4	f
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	4	0xC937Bb3e54CC72FbaE7a69CAa84Ad9E79Be132d1	0x85929f13000000000000000000000000000000000000000000000000000000000000008000000000000000000000000000000000000000000000000000000000000000e00000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000403031313464656439313832316137663164373664323938346639383134613034653934623338383366333464366333636561653938663337333161373537363600000000000000000000000000000000000000000000000000000000000000044465656400000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000003b6261666b72656961796661366c6a7670797173767a7934756b707a616e6e72356b756134716f7a627968716a367361777472653776726e326161610000000000	284916	2026-12-21 08:50:21.716662+00	succeeded	66	0x80b2bc648a77a0fc54612fb3c3344e8a18836ffa568b2f9d9d558e2ede06e7a4	f
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	1	0x4F36A02b724Dfd7661a5c1cEb092a149Bf19b421	0x55d1c33d00000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000000b494e56414c49445f434944000000000000000000000000000000000000000000	300000	2026-12-21 08:49:58.786+00	succeeded	37	0xc1116c7242337aa696c381576c83a6d4ca6c2a9451ad6fdb5fd31661e6e0c5d1	f
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	2	0x4F36A02b724Dfd7661a5c1cEb092a149Bf19b421	0x169099d6000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000003000000000000000000000000000000000000000000000000000000000000004f0000000000000000000000000000000000000000000000000000000127210634f0ca6d8cc3c5f8859812c1cef412e1f50d7c9b4730a81cf28926253ded8629b7	104575	2026-12-21 08:49:59.049516+00	succeeded	38	0xcd9a6b73e81083367429fcc1864e92e0cac8b663f34cbb488458526bcc0b2e00	f
\.
COPY solana_cluster (chain, genesis_hash) FROM stdin;
solana	5dWNgrkx88BBtY9HKvJ9UKbSV9jiM3KcXdXBnZcpyhG8
\.
COPY solana_cursor (chain, address, signature, slot, through_slot, through_time, swept_slot) FROM stdin;
solana	BhAg2XcToXXdVboamEyQRKdmugKNAY46y5fZ1QQhekzn	5CxUJ6oDNYt1n7EFYJUDUcKxUUBT7fgh1ndYaE8zn1WfKgPVfypvKnnuwmj5iyCmHbA4Z3LcKLojWENtZ3HzBY1F	2096	2098	2026-12-21 08:50:23+00	2014
\.
COPY solana_signature (chain, signature, ordinal, slot, block_time, read, attempts, retry_at, error) FROM stdin;
solana	Awa8JYdgrGZowXGRMc7EegKLWcwAQC8syjfUq2uEbiRQwfFd6LFiNjDrNwjv6ndCrpZSaaYHog4zAZRm8qNzM6Z	1	2031	1797842996	t	1	2026-12-21 08:49:57.642492+00	\N
solana	431hWR2BdHHwwvwyArzdCMuoe2yPBcFXsNN9e19o7CxsfDfQfQ2QricjxqKUrqCPBS7q3Gc5dzXaZMEKz4aUrpvt	2	2031	1797842996	t	1	2026-12-21 08:49:57.642492+00	\N
solana	4UCiebn8cmGeNsQ6KpHXZUbcpuN4sVHfg4TNxP7r7UdLiJJqvnLx6yLtr9ZGvHqGUqyNCtHfi1aHTitM662m1pFV	13	2034	1797842997	t	1	2026-12-21 08:49:58.807841+00	\N
solana	ncXtpjZExP8N81ZVNzqMTw1sUFvd2Niy2SeCJhdTvFchBNoWyHrrBucfcjuCeWTbgCJ2jWK8wQ9dFRmQA2ETruU	14	2034	1797842997	t	1	2026-12-21 08:49:58.807841+00	\N
solana	5CxUJ6oDNYt1n7EFYJUDUcKxUUBT7fgh1ndYaE8zn1WfKgPVfypvKnnuwmj5iyCmHbA4Z3LcKLojWENtZ3HzBY1F	471	2096	1797843022	t	1	2026-12-21 08:50:23.570821+00	\N
\.
COPY token (id, kid, wallet, scopes, label, issued_at, expires_at, revoked) FROM stdin;
5ccf4de5-d263-469f-9f67-4930816363e9	06fd4006878dbbda	0x64D8561E7c31A61fB691A92b586D843f49d2503E	pins:read pins:write account:read issuer		2026-12-21 08:49:55.875+00	2126-11-27 08:49:55+00	f
d19d89e9-9bba-4569-aa96-e3457f7429a1	06fd4006878dbbda	0x64D8561E7c31A61fB691A92b586D843f49d2503E	account:read		2026-12-21 08:49:56.168+00	2126-11-27 08:49:56+00	t
\.
COPY webhook_delivery (webhook, event_id, body, queued_at, attempts, due_at) FROM stdin;
\.
COPY decision (event_id, accept, code, reason, size, paid_until, decided_at, closed) FROM stdin;
4	t	\N	\N	24	2027-01-06 18:02:53+00	2026-12-21 08:49:57.418112+00	t
5	f	INVALID_CID	The payment does not name a usable CID: it is not a CID; one starts with Qm or baf, as `ipfs add` prints it.	\N	\N	2026-12-21 08:49:57.418112+00	t
6	t	\N	\N	24	2026-12-21 08:49:59+00	2026-12-21 08:49:58.708368+00	t
1	t	\N	\N	24	2126-12-13 18:02:53+00	2026-12-21 08:49:58.498566+00	t
2	f	INVALID_CID	The payment does not name a usable CID: it is not a CID; one starts with Qm or baf, as `ipfs add` prints it.	\N	\N	2026-12-21 08:49:58.744247+00	t
3	t	\N	\N	79	2126-11-27 08:49:56+00	2026-12-21 08:49:58.988114+00	t
11	t	\N	\N	25	2126-11-27 08:50:07+00	2026-12-21 08:50:10.495814+00	t
14	t	\N	\N	23	2064-06-11 20:50:14+00	2026-12-21 08:50:14.641844+00	t
15	t	\N	\N	36255	2126-11-27 08:50:14+00	2026-12-21 08:50:21.353995+00	t
16	t	\N	\N	36228	2126-11-27 08:50:22+00	2026-12-21 08:50:22.307909+00	t
\.
COPY evm_attempt (chain, sender, nonce, hash, signed, max_fee, tip, signed_at) FROM stdin;
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	0	0x49b80d8f15e93a8e913e451c9d99a2e1afbb9db435ab4c2747aebe795fc260d4	0x02f90132827a6980843b9aca00843d1064ce8301ebfe944f36a02b724dfd7661a5c1ceb092a149bf19b42180b8c4169099d600000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000180000000000000000000000000000000000000000000000000000000127369fcd8904a16c335857fbaed172351393d65457c6f91d1c9dd59802c7856c6a3a0bc0c001a0d8c997ff5817b9ff71cb713aebb4c3f0c613599af2394f76cee7a90370c00513a05ac838a070d71b54298f5a329b5fa3fa06609b990834db6768bc7f8c2e6bd308	1024484558	1000000000	2026-12-21 08:49:58.599411+00
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	1	0xc1116c7242337aa696c381576c83a6d4ca6c2a9451ad6fdb5fd31661e6e0c5d1	0x02f90152827a6901843b9aca00843ce1b176830493e0944f36a02b724dfd7661a5c1ceb092a149bf19b42180b8e455d1c33d00000000000000000000000000000000000000000000000000000000000000200000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000000b494e56414c49445f434944000000000000000000000000000000000000000000c080a0ec629e2b6cbaa7ecacd4d57f6660a1c55b25326d0033c0b6d184deff1316fd13a06b669523620181407eeb6e95f70d915aeca607a5d2f857b77562534d9f2f8930	1021423990	1000000000	2026-12-21 08:49:58.786+00
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	2	0xcd9a6b73e81083367429fcc1864e92e0cac8b663f34cbb488458526bcc0b2e00	0x02f90132827a6902843b9aca00843cb91ace8301987f944f36a02b724dfd7661a5c1ceb092a149bf19b42180b8c4169099d6000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000003000000000000000000000000000000000000000000000000000000000000004f0000000000000000000000000000000000000000000000000000000127210634f0ca6d8cc3c5f8859812c1cef412e1f50d7c9b4730a81cf28926253ded8629b7c001a081460e3f93431af652f376e3684fd6d8b49e7bb7a04798bec2371a300abea97aa03baf39425930558e054453a915b4a394f540b5489dce723554fc110bba351c90	1018763982	1000000000	2026-12-21 08:49:59.049516+00
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	3	0x88b132625f7fdf3ffb1a2153746b39a82c879bac52518df47678f42abfb6fb72	0x02f90132827a6903843b9aca00843bc70e9883019870944f36a02b724dfd7661a5c1ceb092a149bf19b42180b8c4169099d60000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000070000000000000000000000000000000000000000000000000000000000000019000000000000000000000000000000000000000000000000000000012721063f9cd844c2880d984c37a8424b3b43629a35dbae00ee1ea846ca0480bfc68d371fc080a0e88162b726f68150f73f10af9984a45bae88c38049223fbe99df50e5afb3bfcaa06b19e2bd4cb75a60a128384504809d28d310cd01937b1ec85a20e20309ee4fb9	1002901144	1000000000	2026-12-21 08:50:10.518576+00
anvil	0xe2e32aD0DAe69868b29C200A6DE8Bc3558546987	4	0x80b2bc648a77a0fc54612fb3c3344e8a18836ffa568b2f9d9d558e2ede06e7a4	0x02f901f3827a6904843b9aca00843ba1a14e830458f494c937bb3e54cc72fbae7a69caa84ad9e79be132d180b9018485929f13000000000000000000000000000000000000000000000000000000000000008000000000000000000000000000000000000000000000000000000000000000e00000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000403031313464656439313832316137663164373664323938346639383134613034653934623338383366333464366333636561653938663337333161373537363600000000000000000000000000000000000000000000000000000000000000044465656400000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000003b6261666b72656961796661366c6a7670797173767a7934756b707a616e6e72356b756134716f7a627968716a367361777472653776726e326161610000000000c080a0d85f168b5eda4fce5765dd4420f698f07425fbc2b80a4eb56fb239a311f24a41a01926080792369c23286e6a2ca1d17efd139f97f23c61312d5619d651cc65518c	1000448334	1000000000	2026-12-21 08:50:21.716662+00
\.
COPY open_draw (request, event_id, wallet, credit) FROM stdin;
\.
COPY solana_anchor (hash, signed, last_valid_height, dead_slot) FROM stdin;
c235b5c8a85d9859dd9f274d5d8b923639cafb536c5da3601fbf5064d6a4cc38	AdJg9HUtKAJxON+x0ydCSVBK3GAmiLrr0AHjZmeqUdWi0+nVfjF5BHPJc5nEX3vEa84IesqYmbSiO8z2oqXt7QoBAAIDnt8J7QoW8yYicYG0AuOCyj3vcy3/gsWKVDoY6jSNsYsFSlNamSkhBk0k6HFg2jh8fDW13bySu4HkH6hAQQVEjQMGRm/lIRcy/+ytunLDm+e8jOW7xfcSayxDmzpAAAAALJXnNhMgDvdSGC2fCT7OADfWxV2Ay0SXAvIAAAAACDADAQEAZ09NR1g6MmNTN3h6S0FZdTJtQ1k4RVg1RmlTaTpiYWZrcmVpZ2FqcTU2aXA0cnAzcGQ3NjJ5N2Via3FjYnQ0ZmR4eDcyZG55cjd0eXhkZG9hbzJlY2p5aToxNzk3ODQzMDIyOkRlZWQCAAUCgBoGAAIACQPUMAAAAAAAAA==	1246	\N
\.
COPY solana_refund (event_id, created_at, due_at, attempts, signature, signed, last_valid_height, quiet_slot, obstacle) FROM stdin;
5	2026-12-21 08:49:57.456454+00	2026-12-21 08:49:58.682997+00	1	ncXtpjZExP8N81ZVNzqMTw1sUFvd2Niy2SeCJhdTvFchBNoWyHrrBucfcjuCeWTbgCJ2jWK8wQ9dFRmQA2ETruU	ASdVqH7oetuiLU3hP7lXcVIa8l9aftAmcM+QCYlkyqHYQV6SEXFlJCs2REuFb6m8JNeQjOgpC2E+uR30kI6TNQcBAAMFnt8J7QoW8yYicYG0AuOCyj3vcy3/gsWKVDoY6jSNsYvqhfCqvYzooq5FzxKNewkFOYZTztgsLOFMOKkF1WcfDAMGRm/lIRcy/+ytunLDm+e8jOW7xfcSayxDmzpAAAAABUpTWpkpIQZNJOhxYNo4fHw1td28kruB5B+oQEEFRI0AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAADpFlBBW/c22dIaTn9eVMRj5VuvGD3710ItZAAAAAAfyBAIABQJADQMAAgAJA6hhAAAAAAAAAwBqSE9MREZBU1Q6MTpyZWZ1bmQ6NDMxaFdSMkJkSEh3d3Z3eUFyemRDTXVvZTJ5UEJjRlhzTk45ZTE5bzdDeHNmRGZRZlEyUXJpY2p4cUtVcnFDUEJTN3EzR2M1ZHpYYVpNRUt6NGFVcnB2dAQCAAEMAgAAADAbDwAAAAAA	1184	\N	\N
\.
SELECT setval('admin_log_id_seq', 5);
SELECT setval('anchor_event_id_seq', 7);
SELECT setval('chain_change_id_seq', 48);
SELECT setval('chain_event_id_seq', 16);
SELECT setval('content_history_id_seq', 9);
SELECT setval('content_id_seq', 18);
SELECT setval('denied_id_seq', 1);
SELECT setval('pin_request_id_seq', 1);
SELECT setval('solana_signature_ordinal_seq', 491);
-- End. SHA-256 31184d914a8c8ce33504523736ba1902791d28fae4725f1b25b41c6b8156fe22
