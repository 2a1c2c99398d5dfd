// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";

contract SettlingTest is Fixture {
    uint64 private id;

    function setUp() public override {
        super.setUp();
        id = pay(address(token), 5e18, ALICE);
    }

    function test_acceptEarnsThePaymentAndRecordsThePeriod() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.Accepted(2, id, START, 1000, START + 1 days);
        accept(id);

        assertStatus(id, IPinRegistry.Status.Accepted);
        vm.assertEq(registry.payment(id).size, 1000);
        vm.assertEq(registry.payment(id).paidUntil, START + 1 days);
        (uint64 size, uint64 paidUntil) = registry.content(CID);
        vm.assertEq(size, 1000);
        vm.assertEq(paidUntil, START + 1 days);
        vm.assertEq(registry.escrowed(address(token)), 0);
        vm.assertEq(registry.earnings(address(token)), 5e18);
    }

    function test_acceptingOutOfOrderNeverShortensThePeriod() public {
        uint64 later = pay(address(token), 1e18, BOB);
        vm.prank(operator);
        registry.accept(acceptance(later, 1000, START + 9 days));
        accept(id);
        (, uint64 paidUntil) = registry.content(CID);
        vm.assertEq(paidUntil, START + 9 days);
    }

    function test_acceptStillWorksAfterTheWindow() public {
        vm.warp(START + WINDOW + 1 days);
        accept(id);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NotInEscrow.selector, id, IPinRegistry.Status.Accepted));
        registry.refund(id);
    }

    function test_acceptSkipsWhatIsNotInEscrow() public {
        uint64 refunded = pay(address(token), 1e18, BOB);
        reject(refunded);
        IPinRegistry.Acceptance[] memory items = new IPinRegistry.Acceptance[](4);
        (items[0].id, items[1].id, items[2].id, items[3].id) = (refunded, 999, id, id);
        items[3].size = 7;

        vm.prank(operator);
        registry.accept(items);

        (uint64 sequence,) = registry.history();
        vm.assertEq(sequence, 4);
        vm.assertEq(registry.earnings(address(token)), 5e18);
        vm.assertEq(registry.payment(id).size, 0);
        assertStatus(refunded, IPinRegistry.Status.Refunded);
        assertStatus(999, IPinRegistry.Status.None);
    }

    function test_rejectReturnsTheMoneyWithAReason() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.Refunded(2, id, START, "NOT_FOUND");
        reject(id);
        assertStatus(id, IPinRegistry.Status.Refunded);
        vm.assertEq(token.balanceOf(ALICE), 5e18);
        vm.assertEq(registry.escrowed(address(token)), 0);
    }

    function test_rejectSkipsWhatIsNotInEscrow() public {
        uint64 open = pay(address(token), 1e18, BOB);
        accept(id);
        vm.prank(operator);
        registry.reject(rejections(0, 9));
        reject(open);
        vm.assertEq(token.balanceOf(ALICE), 0);
        vm.assertEq(token.balanceOf(BOB), 1e18);
    }

    function test_onlyTheOperatorSettles() public {
        vm.startPrank(OWNER);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.Unauthorized.selector, OWNER));
        registry.accept(acceptance(id, 1, 1));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.Unauthorized.selector, OWNER));
        registry.reject(rejections(id, id));
    }

    function test_anyoneRefundsOnceTheWindowHasPassed() public {
        vm.warp(START + WINDOW - 1);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.WindowStillOpen.selector, id, START + WINDOW));
        registry.refund(id);

        vm.warp(START + WINDOW);
        vm.expectEmit(address(registry));
        emit IPinRegistry.Refunded(2, id, START + WINDOW, "WINDOW_PASSED");
        vm.prank(BOB);
        registry.refund(id);
        vm.assertEq(token.balanceOf(ALICE), 5e18);

        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NotInEscrow.selector, id, IPinRegistry.Status.Refunded));
        registry.refund(id);
    }

    function test_delistingATokenDoesNotTrapItsPayments() public {
        setToken(address(token), 0, 0);
        vm.warp(START + WINDOW);
        registry.refund(id);
        vm.assertEq(token.balanceOf(ALICE), 5e18);
    }

    function test_nobodyOutsideCanDeliverARefund() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.Unauthorized.selector, operator));
        vm.prank(operator);
        registry.deliverRefund(address(token), operator, 1);
    }
}
