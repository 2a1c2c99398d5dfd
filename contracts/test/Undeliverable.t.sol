// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";
import {Recipient} from "./support/Recipient.sol";

contract UndeliverableTest is Fixture {
    function test_recipientsThatCannotReceiveDoNotBlockABatch() public {
        address[3] memory recipients = [
            address(new Recipient(Recipient.Habit.Reverts)),
            address(new Recipient(Recipient.Habit.BurnsAllGas)),
            address(new Recipient(Recipient.Habit.RevertsWithBomb))
        ];
        for (uint256 i; i < recipients.length; ++i) {
            pay(NATIVE, 1e18, recipients[i]);
        }
        uint64 last = pay(NATIVE, 2e18, ALICE);

        vm.prank(operator);
        registry.reject{gas: 800_000}(rejections(1, last));

        vm.assertEq(ALICE.balance, 2e18);
        vm.assertEq(registry.totalOwed(NATIVE), 3e18);
        for (uint64 i; i < recipients.length; ++i) {
            vm.assertEq(registry.owed(NATIVE, recipients[i]), 1e18);
            assertStatus(i + 1, IPinRegistry.Status.Refunded);
        }
    }

    function test_aRecipientThatReturnsABombIsSimplyPaid() public {
        address recipient = address(new Recipient(Recipient.Habit.ReturnsBomb));
        reject(pay(NATIVE, 1e18, recipient));
        vm.assertEq(recipient.balance, 1e18);
    }

    function test_fiftyGasBurnersFitInOneTransaction() public {
        for (uint256 i; i < 50; ++i) {
            pay(NATIVE, 1, address(new Recipient(Recipient.Habit.BurnsAllGas)));
        }
        vm.prank(operator);
        // EIP-7825 caps a transaction at 2^24 gas. The rest is room for calldata and cold storage.
        registry.reject{gas: 2 ** 24 - 2_000_000}(rejections(1, 50));
        vm.assertEq(registry.totalOwed(NATIVE), 50);
    }

    function test_aBlockedRecipientClaimsToAnotherAddress() public {
        QuirkyToken stable = listQuirkyToken(6);
        stable.setBlocked(ALICE, true);
        uint64 id = pay(address(stable), 3e6, ALICE);
        vm.expectEmit(address(registry));
        emit IPinRegistry.RefundOwed(id, ALICE, address(stable), 3e6);
        reject(id);
        reject(pay(address(stable), 1e6, ALICE));

        vm.startPrank(ALICE);
        vm.expectPartialRevert(QuirkyToken.Blocked.selector);
        registry.claim(address(stable), ALICE);
        vm.expectEmit(address(registry));
        emit IPinRegistry.Claimed(ALICE, address(stable), BOB, 4e6);
        registry.claim(address(stable), BOB);
        vm.assertEq(stable.balanceOf(BOB), 4e6);
        vm.assertEq(registry.totalOwed(address(stable)), 0);

        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NothingOwed.selector, stable, ALICE));
        registry.claim(address(stable), BOB);
    }

    function test_onlyTheRecipientClaimsAndNeverIntoALoss() public {
        address recipient = address(new Recipient(Recipient.Habit.Reverts));
        reject(pay(NATIVE, 1e18, recipient));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NothingOwed.selector, NATIVE, this));
        registry.claim(NATIVE, BOB);

        vm.startPrank(recipient);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadAddress.selector, address(0)));
        registry.claim(NATIVE, address(0));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.CoinRefused.selector, recipient));
        registry.claim(NATIVE, recipient);
        vm.assertEq(registry.owed(NATIVE, recipient), 1e18);
    }

    function test_aTransferThatMovesMoneyButAnswersFalseIsUndone() public {
        QuirkyToken liar = listQuirkyToken(18);
        uint64 id = pay(address(liar), 1e18, ALICE);
        liar.setAnswer(QuirkyToken.Answer.False);
        reject(id);
        vm.assertEq(registry.owed(address(liar), ALICE), 1e18);
        vm.assertEq(liar.balanceOf(address(registry)), 1e18);
    }

    /// @dev Success must also be monotonic in the limit, or `eth_estimateGas` could not search for it.
    function test_noGasLimitTurnsADeliverableRefundIntoADebt() public {
        address recipient = address(new Recipient(Recipient.Habit.WorksHard));
        uint64 id = pay(NATIVE, 1e18, recipient);
        vm.warp(START + WINDOW);

        uint256 delivered;
        uint256 refusedForGas;
        for (uint256 limit = 10_000; limit < 320_000; limit += 1000) {
            uint256 snapshot = vm.snapshotState();
            try registry.refund{gas: limit}(id) {
                vm.assertEq(recipient.balance, 1e18);
                ++delivered;
            } catch (bytes memory failure) {
                vm.assertEq(delivered, 0);
                if (bytes4(failure) == IPinRegistry.TooLittleGasForRefund.selector) ++refusedForGas;
            }
            vm.revertToState(snapshot);
        }
        vm.assertGe(delivered, 1);
        vm.assertGe(refusedForGas, 1);
    }

    function test_aDebtIsRecordedOnlyAfterAFullAllowanceOfGas() public {
        uint64 id = pay(NATIVE, 1e18, address(new Recipient(Recipient.Habit.Reverts)));
        vm.warp(START + WINDOW);
        vm.expectPartialRevert(IPinRegistry.TooLittleGasForRefund.selector);
        registry.refund{gas: 200_000}(id);

        registry.refund{gas: 300_000}(id);
        vm.assertEq(registry.totalOwed(NATIVE), 1e18);
    }
}
