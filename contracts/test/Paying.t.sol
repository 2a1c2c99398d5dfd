// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {PinRegistry} from "../src/PinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {bound, vm} from "./support/IVm.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

contract PayingTest is Fixture {
    function test_pinEscrowsTheDefaultToken() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(token), 1e18, GIB_DAY, address(this), false, CID);
        vm.assertEq(registry.pin(CID, 1e18), 1);

        IPinRegistry.Payment memory expected = IPinRegistry.Payment(
            address(token), 1e18, address(this), IPinRegistry.Status.Escrowed, START + WINDOW, 0, 0
        );
        vm.assertEq(abi.encode(registry.payment(1)), abi.encode(expected));
        vm.assertEq(token.balanceOf(address(registry)), 1e18);
        vm.assertEq(registry.escrowed(address(token)), 1e18);
        vm.assertEq(registry.earnings(address(token)), 0);
    }

    function test_pinCarriesTheParseFlag() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(token), 1e18, GIB_DAY, address(this), true, CID);
        registry.pin(CID, 1e18, true);
    }

    function test_pinWithTakesTheCoinAndARefundAddress() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, NATIVE, 1e18, GIB_DAY, ALICE, true, CID);
        registry.pinWith{value: 1e18}(CID, NATIVE, 1e18, true, ALICE, GIB_DAY);
        vm.assertEq(registry.escrowed(NATIVE), 1e18);
    }

    function test_theDefaultTokenMayBeTheCoin() public {
        registry = new PinRegistry(OWNER, operator, WINDOW, NATIVE, 1e18, 1);
        registry.pin{value: 5}(CID, 5);
        registry.deposit{value: 7}(ALICE, 7);
        vm.assertEq(registry.escrowed(NATIVE), 5);
        vm.assertEq(registry.earnings(NATIVE), 7);
    }

    function test_valueMustMatchTheAmount() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.WrongValue.selector, 4, 5));
        registry.pinWith{value: 4}(CID, NATIVE, 5, false, ALICE, 0);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.WrongValue.selector, 6, 5));
        registry.pinWith{value: 6}(CID, NATIVE, 5, false, ALICE, 0);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.WrongValue.selector, 5, 0));
        registry.pin{value: 5}(CID, 5);
    }

    function test_aPaymentThatBuysNothingIsStillTaken() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(token), 1, 0, address(this), false, CID);
        registry.pin(CID, 1);
    }

    function test_refusesLessThanTheMinimum() public {
        setToken(address(token), 1e18, 100);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BelowMinimum.selector, 99, 100));
        registry.pin(CID, 99);
        vm.assertEq(registry.pin(CID, 100), 1);
    }

    function test_refusesNothingEvenWithNoMinimum() public {
        setToken(address(token), 1e18, 0);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BelowMinimum.selector, 0, 1));
        registry.pin(CID, 0);
    }

    function test_refusesAnAmountTooLargeToRecord() public {
        token.mint(address(this), 2 ** 128);
        vm.expectPartialRevert(SafeCast.SafeCastOverflowedUintDowncast.selector);
        registry.pin(CID, 2 ** 128);
    }

    function test_aPriceRiseInFlightFailsThePayment() public {
        setToken(address(token), 2e18, 1);
        bytes memory tooLow = abi.encodeWithSelector(IPinRegistry.CreditTooLow.selector, GIB_DAY / 2, GIB_DAY);
        vm.expectRevert(tooLow);
        registry.pinWith(CID, address(token), 1e18, false, ALICE, GIB_DAY);
        vm.expectRevert(tooLow);
        registry.depositWith(ALICE, address(token), 1e18, GIB_DAY);
    }

    function test_aCidIsAtMost512Bytes() public {
        vm.assertEq(registry.pin("", 1), 1);
        vm.assertEq(registry.pin(string(new bytes(512)), 1), 2);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.CidTooLong.selector, 513, 512));
        registry.pin(string(new bytes(513)), 1);
    }

    function test_refusesAddressesThatWouldLoseTheMoney() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadAddress.selector, address(0)));
        pay(address(token), 1, address(0));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadAddress.selector, registry));
        pay(address(token), 1, address(registry));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadAddress.selector, address(0)));
        registry.deposit(address(0), 1);
    }

    function test_refusesAnUnlistedToken() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.TokenNotListed.selector, BOB));
        pay(BOB, 1, ALICE);
    }

    function test_aBatchMakesConsecutivePayments() public {
        registry.pin(CID, 1);
        IPinRegistry.PinItem[] memory items = batchOf(2, 1e18);
        items[1] = IPinRegistry.PinItem("second", 2e18, true, 2 * GIB_DAY);

        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(2, address(this), START, NATIVE, 1e18, GIB_DAY, ALICE, false, CID);
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(3, address(this), START, NATIVE, 2e18, 2 * GIB_DAY, ALICE, true, "second");
        vm.assertEq(registry.pinBatch{value: 3e18}(items, NATIVE, ALICE), 2);
        vm.assertEq(registry.escrowed(NATIVE), 3e18);
    }

    function test_aBatchHoldsOneToAHundredItems() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadBatchSize.selector, 0, 100));
        registry.pinBatch(batchOf(0, 1), address(token), ALICE);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadBatchSize.selector, 101, 100));
        registry.pinBatch(batchOf(101, 1), address(token), ALICE);
        registry.pinBatch(batchOf(100, 1), address(token), ALICE);
        assertStatus(100, IPinRegistry.Status.Escrowed);
    }

    function test_everyBatchItemMustMeetTheMinimum() public {
        setToken(address(token), 1e18, 100);
        IPinRegistry.PinItem[] memory items = batchOf(3, 1000);
        items[1].amount = 99;
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BelowMinimum.selector, 99, 100));
        registry.pinBatch(items, address(token), ALICE);
    }

    function test_aDepositIsEarnedAtOnceAndCannotBeRefunded() public {
        vm.expectEmit(address(registry));
        emit IPinRegistry.Deposited(1, ALICE, START, address(this), address(token), 2e18, 2 * GIB_DAY);
        registry.deposit(ALICE, 2e18);
        vm.assertEq(registry.earnings(address(token)), 2e18);

        vm.warp(START + WINDOW);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NotInEscrow.selector, 1, IPinRegistry.Status.None));
        registry.refund(1);
    }

    function testFuzz_creditIsRoundedDown(uint256 amount, uint256 price) public {
        (amount, price) = (bound(amount, 1, FUNDS), bound(price, 1, type(uint112).max));
        setToken(address(token), price, 1);
        uint256 credit = amount * GIB_DAY / price;
        vm.assertEq(registry.creditFor(address(token), amount), credit);

        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(token), amount, credit, address(this), false, CID);
        registry.pin(CID, amount);
    }

    function testFuzz_aQuoteIsTheLeastThatBuysThePeriod(uint64 size, uint64 duration, uint256 price) public {
        setToken(address(token), bound(price, 1, type(uint112).max), 1);
        duration = uint64(bound(duration, 1, type(uint64).max));
        uint256 needed = uint256(size < 65_536 ? 65_536 : size) * duration;

        uint256 amount = registry.quote(address(token), size, duration);
        vm.assertGe(registry.creditFor(address(token), amount), needed);
        vm.assertLt(registry.creditFor(address(token), amount - 1), needed);
    }

    function test_aQuoteIsNeverBelowTheMinimum() public {
        setToken(address(token), 1e18, 1e17);
        vm.assertEq(registry.quote(address(token), 1, 1), 1e17);
    }
}
