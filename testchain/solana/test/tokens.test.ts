import assert from "node:assert/strict";
import { test } from "node:test";
import * as token from "@solana/spl-token";
import { newAddress, sharedChain } from "./chain.js";

const { connection, payer } = await sharedChain();

for (const program of [token.TOKEN_PROGRAM_ID, token.TOKEN_2022_PROGRAM_ID]) {
  test(`spl-token mints and transfers with ${program}`, async () => {
    const owner = newAddress();
    const mint = await token.createMint(
      connection,
      payer,
      payer.publicKey,
      null,
      6,
      undefined,
      undefined,
      program,
    );
    const from = await token.createAssociatedTokenAccount(
      connection,
      payer,
      mint,
      payer.publicKey,
      undefined,
      program,
    );
    const to = await token.createAssociatedTokenAccount(
      connection,
      payer,
      mint,
      owner,
      undefined,
      program,
    );
    await token.mintTo(connection, payer, mint, from, payer, 10_000_000, [], undefined, program);

    const signature = await token.transferChecked(
      connection,
      payer,
      from,
      mint,
      to,
      payer,
      1_500_000,
      6,
      [],
      undefined,
      program,
    );

    const meta = (await connection.getParsedTransaction(signature))?.meta;
    const amounts = [meta?.preTokenBalances, meta?.postTokenBalances].map(
      (balances) =>
        balances?.find((it) => it.owner === owner.toBase58())?.uiTokenAmount.uiAmountString,
    );
    assert.deepEqual(amounts, ["0", "1.5"]);
    assert.equal((await token.getAccount(connection, to, undefined, program)).amount, 1_500_000n);
    assert.equal((await connection.getTokenAccountBalance(from)).value.amount, "8500000");
    assert.equal((await connection.getTokenSupply(mint)).value.uiAmountString, "10");
    const byMint = await connection.getTokenAccountsByOwner(owner, { mint });
    assert.deepEqual(
      byMint.value.map((it) => it.pubkey.toBase58()),
      [to.toBase58()],
    );
    const byProgram = await connection.getParsedTokenAccountsByOwner(owner, { programId: program });
    assert.equal(byProgram.value[0]?.account.data.parsed.info.tokenAmount.amount, "1500000");
    const holders = await connection.getProgramAccounts(program, {
      filters: [{ memcmp: { offset: 0, bytes: mint.toBase58() } }],
    });
    assert.equal(holders.length, 2);
  });
}
