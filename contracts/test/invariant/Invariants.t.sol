// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../../src/IPinRegistry.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/IVm.sol";
import {QuirkyToken} from "../support/QuirkyToken.sol";
import {Actors} from "./Actors.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";

contract InvariantsTest is Fixture {
    Actors private actors;
    QuirkyToken private reentrant;
    address[] private currencies;

    function setUp() public override {
        super.setUp();
        QuirkyToken silent = listQuirkyToken(6);
        silent.setAnswer(QuirkyToken.Answer.Nothing);
        QuirkyToken taxed = listQuirkyToken(8);
        taxed.setFee(137);
        reentrant = listQuirkyToken(18);
        // A deposit that would succeed if the registry let it in.
        token.mint(address(reentrant), FUNDS);
        vm.prank(address(reentrant));
        token.approve(address(registry), FUNDS);
        reentrant.setCallback(address(registry), abi.encodeCall(registry.deposit, (ALICE, 1)));

        currencies = [NATIVE, address(silent), address(taxed), address(reentrant)];
        actors = new Actors(registry, currencies);
    }

    /// @dev forge calls this to learn what to fuzz.
    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(actors);
    }

    /// @dev Nobody here sends money outside a payment, so "covers" tightens to "equals".
    function invariant_theBalanceCoversEscrowEarningsAndDebts() public view {
        for (uint256 i; i < currencies.length; ++i) {
            address currency = currencies[i];
            uint256 held =
                currency == NATIVE ? address(registry).balance : IERC20(currency).balanceOf(address(registry));
            vm.assertEq(held, registry.escrowed(currency) + registry.earnings(currency) + registry.totalOwed(currency));
        }
    }

    function invariant_aPaymentLeavesEscrowExactlyOnce() public view {
        uint64[] memory ids = actors.ids();
        uint256[] memory open = new uint256[](currencies.length);
        for (uint256 i; i < ids.length; ++i) {
            IPinRegistry.Payment memory payment = registry.payment(ids[i]);
            bool inEscrow = payment.status == IPinRegistry.Status.Escrowed;
            vm.assertEq(actors.timesSettled(ids[i]), inEscrow ? 0 : 1);
            for (uint256 c; c < currencies.length; ++c) {
                if (inEscrow && payment.token == currencies[c]) open[c] += payment.amount;
            }
        }
        for (uint256 c; c < currencies.length; ++c) {
            vm.assertEq(registry.escrowed(currencies[c]), open[c]);
        }
    }

    function invariant_debtsAddUp() public view {
        address[] memory people = actors.people();
        for (uint256 c; c < currencies.length; ++c) {
            uint256 sum;
            for (uint256 p; p < people.length; ++p) {
                sum += registry.owed(currencies[c], people[p]);
            }
            vm.assertEq(registry.totalOwed(currencies[c]), sum);
        }
    }

    function invariant_theHistoryMatchesTheLogs() public view {
        actors.assertHistoryMatchesLogs();
    }

    function invariant_noReentryGetsIn() public view {
        vm.assertEq(reentrant.callbacksAdmitted(), 0);
    }
}
