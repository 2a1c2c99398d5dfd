// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {PinRegistry} from "../src/PinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

contract OwningTest is Fixture {
    function test_withdrawsEarningsAndNeverEscrow() public {
        accept(pay(NATIVE, 2e18, ALICE));
        pay(NATIVE, 5e18, ALICE);

        vm.startPrank(OWNER);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.ExceedsEarnings.selector, 2e18 + 1, 2e18));
        registry.withdraw(NATIVE, BOB, 2e18 + 1);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.BadAddress.selector, address(0)));
        registry.withdraw(NATIVE, address(0), 1);
        vm.expectEmit(address(registry));
        emit IPinRegistry.Withdrawn(NATIVE, BOB, 2e18);
        registry.withdraw(NATIVE, BOB, 2e18);

        vm.assertEq(BOB.balance, 2e18);
        vm.assertEq(registry.earnings(NATIVE), 0);
    }

    function test_theOperatorHasNoneOfTheOwnersPowers() public {
        bytes memory refused = abi.encodeWithSelector(Ownable.OwnableUnauthorizedAccount.selector, operator);
        vm.startPrank(operator);
        vm.expectRevert(refused);
        registry.withdraw(NATIVE, operator, 0);
        vm.expectRevert(refused);
        registry.setToken(NATIVE, 1, 1);
        vm.expectRevert(refused);
        registry.setOperator(BOB);
    }

    function test_ownershipMovesInTwoStepsAndCannotBeRenounced() public {
        vm.prank(OWNER);
        registry.transferOwnership(ALICE);
        vm.assertEq(registry.owner(), OWNER);

        vm.startPrank(ALICE);
        registry.acceptOwnership();
        vm.assertEq(registry.owner(), ALICE);
        vm.expectPartialRevert(IPinRegistry.OwnershipIsRequired.selector);
        registry.renounceOwnership();
    }

    function test_listsDelistsAndRelistsTokens() public {
        address third = address(listQuirkyToken(6));
        vm.expectEmit(address(registry));
        emit IPinRegistry.TokenSet(NATIVE, 0, 0);
        setToken(NATIVE, 0, 9);
        vm.assertEq(abi.encodePacked(registry.tokens()), abi.encode(token, third));
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.TokenNotListed.selector, NATIVE));
        pay(NATIVE, 1, ALICE);

        setToken(NATIVE, 7, 3);
        vm.assertEq(abi.encodePacked(registry.tokens()), abi.encode(token, NATIVE, third));
        (uint256 price, uint256 minimum) = registry.tokenTerms(NATIVE);
        vm.assertEq(price, 7);
        vm.assertEq(minimum, 3);
    }

    function test_refusesTermsThatCannotWork() public {
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.NotAToken.selector, BOB));
        setToken(BOB, 1, 1);
        vm.expectPartialRevert(SafeCast.SafeCastOverflowedUintDowncast.selector);
        setToken(NATIVE, 2 ** 112, 1);
    }

    function test_remembersWhoWasOperatorWhen() public {
        vm.startPrank(OWNER);
        vm.warp(START + 100);
        registry.setOperator(ALICE);
        vm.warp(START + 200);
        registry.setOperator(OWNER);
        vm.expectEmit(address(registry));
        emit IPinRegistry.OperatorSet(BOB);
        registry.setOperator(BOB);

        vm.assertEq(registry.operatorAt(0), operator);
        vm.assertEq(registry.operatorAt(START + 99), operator);
        vm.assertEq(registry.operatorAt(START + 100), ALICE);
        vm.assertEq(registry.operatorAt(START + 199), ALICE);
        vm.assertEq(registry.operatorAt(START + 200), BOB);
        vm.assertEq(registry.operator(), BOB);
    }

    function test_aRetiredOperatorCannotSettle() public {
        vm.prank(OWNER);
        registry.setOperator(BOB);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.Unauthorized.selector, operator));
        accept(1);
    }

    function test_refusesToDeployWithBadSettings() public {
        vm.expectPartialRevert(IPinRegistry.BadAddress.selector);
        this.deploy(address(0), WINDOW, 1);
        vm.expectPartialRevert(IPinRegistry.BadWindow.selector);
        this.deploy(operator, 0, 1);
        vm.expectPartialRevert(IPinRegistry.BadWindow.selector);
        this.deploy(operator, 365 days + 1, 1);
        vm.expectPartialRevert(IPinRegistry.TokenNotListed.selector);
        this.deploy(operator, WINDOW, 0);
    }

    /// @dev External, so that a constructor's revert ends this call and not the test.
    function deploy(address operator_, uint64 window, uint256 price) external {
        new PinRegistry(OWNER, operator_, window, NATIVE, price, 1);
    }

    function test_fitsTheCodeSizeLimit() public view {
        vm.assertLt(address(registry).code.length, 24_576);
    }
}
