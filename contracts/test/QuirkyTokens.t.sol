// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {bound, vm} from "./support/IVm.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

contract QuirkyTokensTest is Fixture {
    function test_aWholeTokenBuysTheSameAtAnyDecimals() public {
        uint8[3] memory decimals = [6, 8, 18];
        for (uint64 i; i < decimals.length; ++i) {
            address currency = address(listQuirkyToken(decimals[i]));
            uint256 whole = 10 ** decimals[i];
            vm.assertEq(registry.quote(currency, 2 ** 30, 1 days), whole);
            vm.expectEmit(address(registry));
            emit IPinRegistry.PinPaid(i + 1, address(this), START, currency, whole, GIB_DAY, ALICE, false, CID);
            pay(currency, whole, ALICE);
        }
    }

    function test_aTokenThatReturnsNothingIsPaidRefundedAndWithdrawn() public {
        QuirkyToken silent = listQuirkyToken(6);
        silent.setAnswer(QuirkyToken.Answer.Nothing);
        reject(pay(address(silent), 2e6, ALICE));
        accept(pay(address(silent), 3e6, ALICE));
        vm.prank(OWNER);
        registry.withdraw(address(silent), BOB, 3e6);
        vm.assertEq(silent.balanceOf(ALICE), 2e6);
        vm.assertEq(silent.balanceOf(BOB), 3e6);
    }

    function test_aTokenThatReturnsFalsePaysForNothing() public {
        QuirkyToken failing = listQuirkyToken(18);
        failing.setAnswer(QuirkyToken.Answer.False);
        vm.expectPartialRevert(SafeERC20.SafeERC20FailedOperation.selector);
        pay(address(failing), 1e18, ALICE);
    }

    function test_creditFollowsWhatArrivesAfterAFee() public {
        QuirkyToken taxed = listQuirkyToken(8);
        taxed.setFee(2500);
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(taxed), 3e8, 3 * GIB_DAY, ALICE, false, CID);
        pay(address(taxed), 4e8, ALICE);
        vm.expectEmit(address(registry));
        emit IPinRegistry.Deposited(2, ALICE, START, address(this), address(taxed), 6e8, 6 * GIB_DAY);
        registry.depositWith(ALICE, address(taxed), 8e8, 0);

        reject(1);
        vm.assertEq(taxed.balanceOf(address(registry)), 6e8);
        vm.assertEq(registry.earnings(address(taxed)), 6e8);
    }

    function testFuzz_aBatchSharesExactlyWhatArrives(uint96[5] memory amounts, uint256 fee) public {
        QuirkyToken taxed = listQuirkyToken(18);
        taxed.setFee(bound(fee, 0, 5000));
        IPinRegistry.PinItem[] memory items = batchOf(amounts.length, 0);
        uint256 total;
        for (uint256 i; i < items.length; ++i) {
            items[i].amount = uint256(amounts[i]) + 2;
            total += items[i].amount;
        }

        registry.pinBatch(items, address(taxed), ALICE);

        uint256 received = taxed.balanceOf(address(registry));
        uint256 shared;
        for (uint64 i; i < items.length; ++i) {
            uint256 share = registry.payment(i + 1).amount;
            uint256 fair = items[i].amount * received / total;
            vm.assertGe(share, fair);
            vm.assertLt(share, fair + items.length);
            shared += share;
        }
        vm.assertEq(shared, received);
        vm.assertEq(registry.escrowed(address(taxed)), received);
    }

    function test_aTokenCannotReenterAnyFunctionThatMovesMoney() public {
        IPinRegistry.Permit memory permit;
        IPinRegistry.PinItem[] memory items = batchOf(1, 1);
        assertCannotReenter(abi.encodeWithSignature("pin(string,uint256)", CID, 1));
        assertCannotReenter(abi.encodeWithSignature("pin(string,uint256,bool)", CID, 1, true));
        assertCannotReenter(abi.encodeCall(registry.pinWith, (CID, NATIVE, 1, false, ALICE, 0)));
        assertCannotReenter(abi.encodeCall(registry.pinBatch, (items, NATIVE, ALICE)));
        assertCannotReenter(abi.encodeCall(registry.pinWithPermit, (items[0], NATIVE, ALICE, permit)));
        assertCannotReenter(abi.encodeCall(registry.pinBatchWithPermit, (items, NATIVE, ALICE, permit)));
        assertCannotReenter(abi.encodeCall(registry.deposit, (ALICE, 1)));
        assertCannotReenter(abi.encodeCall(registry.depositWith, (ALICE, NATIVE, 1, 0)));
        assertCannotReenter(abi.encodeCall(registry.refund, (1)));
        assertCannotReenter(abi.encodeCall(registry.claim, (NATIVE, ALICE)));
    }

    function test_aTokenCannotReenterWhileItIsRefunded() public {
        QuirkyToken hooked = listQuirkyToken(18);
        uint64 first = pay(address(hooked), 1e18, ALICE);
        uint64 second = pay(address(hooked), 1e18, ALICE);
        hooked.setCallback(address(registry), abi.encodeCall(registry.refund, (second)));
        vm.warp(START + WINDOW);

        registry.refund(first);

        assertWasStopped(hooked);
        vm.assertEq(hooked.balanceOf(ALICE), 1e18);
    }

    function assertCannotReenter(bytes memory call) private {
        QuirkyToken hooked = listQuirkyToken(18);
        hooked.setCallback(address(registry), call);
        pay(address(hooked), 1e18, ALICE);
        assertWasStopped(hooked);
    }

    function assertWasStopped(QuirkyToken hooked) private view {
        vm.assertTrue(hooked.lastCallbackError() == ReentrancyGuardTransient.ReentrancyGuardReentrantCall.selector);
    }
}
