// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";
import {IERC20Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";

contract PermitTest is Fixture {
    uint256 private constant SIGNER_KEY = 0x516e;
    bytes32 private constant PERMIT_TYPEHASH =
        keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");

    address private signer = vm.addr(SIGNER_KEY);

    function setUp() public override {
        super.setUp();
        vm.prank(signer);
        token.faucet();
    }

    function test_paysWithNoApproval() public {
        pinAs(signer, permitFor(1e18));
        vm.assertEq(registry.payment(1).amount, 1e18);
        vm.assertEq(token.balanceOf(signer), 999e18);
        vm.assertEq(token.allowance(signer, address(registry)), 0);
    }

    function test_oneSignatureCoversABatch() public {
        IPinRegistry.Permit memory permit = permitFor(3e18);
        vm.prank(signer);
        registry.pinBatchWithPermit(batchOf(3, 1e18), address(token), signer, permit);
        vm.assertEq(registry.escrowed(address(token)), 3e18);
    }

    function test_survivesThePermitBeingSubmittedFirst() public {
        IPinRegistry.Permit memory permit = permitFor(1e18);
        token.permit(signer, address(registry), 1e18, permit.deadline, permit.v, permit.r, permit.s);
        pinAs(signer, permit);
        assertStatus(1, IPinRegistry.Status.Escrowed);
    }

    function test_nobodyElseCanSpendThePermit() public {
        IPinRegistry.Permit memory permit = permitFor(1e18);
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
        pinAs(BOB, permit);
    }

    function test_anExpiredPermitPaysNothing() public {
        IPinRegistry.Permit memory permit = permitFor(1e18);
        vm.warp(permit.deadline + 1);
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
        pinAs(signer, permit);
    }

    function test_theCoinCannotBePaidByPermit() public {
        IPinRegistry.Permit memory permit = permitFor(1e18);
        vm.expectRevert(abi.encodeWithSelector(IPinRegistry.WrongValue.selector, 0, 1e18));
        registry.pinWithPermit(IPinRegistry.PinItem(CID, 1e18, false, 0), NATIVE, ALICE, permit);
    }

    function pinAs(address payer, IPinRegistry.Permit memory permit) private {
        vm.prank(payer);
        registry.pinWithPermit(IPinRegistry.PinItem(CID, 1e18, false, 0), address(token), payer, permit);
    }

    function permitFor(uint256 amount) private view returns (IPinRegistry.Permit memory permit) {
        permit.deadline = START + 1 hours;
        bytes32 message = keccak256(abi.encode(PERMIT_TYPEHASH, signer, registry, amount, 0, permit.deadline));
        (permit.v, permit.r, permit.s) =
            vm.sign(SIGNER_KEY, keccak256(bytes.concat(hex"1901", token.DOMAIN_SEPARATOR(), message)));
    }
}
