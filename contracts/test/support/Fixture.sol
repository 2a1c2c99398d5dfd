// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../../src/IPinRegistry.sol";
import {PinRegistry} from "../../src/PinRegistry.sol";
import {TestToken} from "../../src/examples/TestToken.sol";
import {vm} from "./IVm.sol";
import {QuirkyToken} from "./QuirkyToken.sol";

/// @dev A registry that takes the test token and the native coin at 1e18 per GiB-day. The test contract is the payer.
abstract contract Fixture {
    string internal constant CID = "bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi";
    uint256 internal constant GIB_DAY = 2 ** 30 * 86_400;
    uint64 internal constant WINDOW = 10 minutes;
    uint64 internal constant START = 1_800_000_000;
    uint256 internal constant FUNDS = 1e36;
    uint256 internal constant OPERATOR_KEY = 0x0be7;

    address internal constant NATIVE = address(0);
    address internal constant OWNER = address(0xA001);
    address internal constant ALICE = address(0xA002);
    address internal constant BOB = address(0xA003);

    address internal operator = vm.addr(OPERATOR_KEY);
    TestToken internal token;
    PinRegistry internal registry;

    function setUp() public virtual {
        vm.warp(START);
        vm.deal(address(this), FUNDS);
        token = new TestToken();
        registry = new PinRegistry(OWNER, operator, WINDOW, address(token), 1e18, 1);
        setToken(NATIVE, 1e18, 1);
        token.mint(address(this), FUNDS);
        token.approve(address(registry), type(uint256).max);
    }

    function setToken(address currency, uint256 price, uint256 minimum) internal {
        vm.prank(OWNER);
        registry.setToken(currency, price, minimum);
    }

    /// @dev Listed at one whole token per GiB-day, with the payer funded and the registry approved.
    function listQuirkyToken(uint8 decimals) internal returns (QuirkyToken quirky) {
        quirky = new QuirkyToken(decimals);
        quirky.mint(address(this), FUNDS);
        quirky.approve(address(registry), type(uint256).max);
        setToken(address(quirky), 10 ** decimals, 1);
    }

    function pay(address currency, uint256 amount, address refundTo) internal returns (uint64 id) {
        return registry.pinWith{value: currency == NATIVE ? amount : 0}(CID, currency, amount, false, refundTo, 0);
    }

    function accept(uint64 id) internal {
        vm.prank(operator);
        registry.accept(acceptance(id, 1000, START + 1 days));
    }

    function reject(uint64 id) internal {
        vm.prank(operator);
        registry.reject(rejections(id, id));
    }

    function assertStatus(uint64 id, IPinRegistry.Status expected) internal view {
        vm.assertEq(uint8(registry.payment(id).status), uint8(expected));
    }

    function acceptance(uint64 id, uint64 size, uint64 paidUntil)
        internal
        pure
        returns (IPinRegistry.Acceptance[] memory items)
    {
        items = new IPinRegistry.Acceptance[](1);
        items[0] = IPinRegistry.Acceptance(id, size, paidUntil, keccak256(bytes(CID)));
    }

    function rejections(uint64 firstId, uint64 lastId) internal pure returns (IPinRegistry.Rejection[] memory items) {
        items = new IPinRegistry.Rejection[](lastId - firstId + 1);
        for (uint64 i; i < items.length; ++i) {
            items[i] = IPinRegistry.Rejection(firstId + i, "NOT_FOUND");
        }
    }

    function batchOf(uint256 count, uint256 amount) internal pure returns (IPinRegistry.PinItem[] memory items) {
        items = new IPinRegistry.PinItem[](count);
        for (uint256 i; i < count; ++i) {
            items[i] = IPinRegistry.PinItem(CID, amount, false, 0);
        }
    }
}
