// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";

/// @dev Each call runs as a transaction of its own, so storage is cold and the 21,000 and calldata are counted.
/// forge-config: default.isolate = true
contract GasTest is Fixture {
    uint64 private constant BATCH = 50;

    // forge prints events of this name.
    // solhint-disable-next-line event-name-capwords
    event log_named_uint(string name, uint256 value);

    /// @dev A registry in use: its balances and totals are not zero.
    function setUp() public override {
        super.setUp();
        registry.deposit(ALICE, 1e18);
        pay(NATIVE, 1e18, ALICE);
        registry.pin(CID, 1e18);
    }

    function test_paying() public {
        registry.pin(CID, 1e18);
        report("pin", 1, 125_000);
        pay(NATIVE, 1e18, ALICE);
        report("pinWith, native coin", 1, 105_000);
        registry.pinBatch(batchOf(BATCH, 1e18), address(token), ALICE);
        report("pinBatch of 50, per item", BATCH, 60_000);
        registry.deposit(ALICE, 1e18);
        report("deposit", 1, 70_000);
    }

    function test_accepting() public {
        accept(registry.pin(CID, 1e18));
        report("accept of 1", 1, 90_000);

        uint64 firstId = registry.pinBatch(batchOf(BATCH, 1e18), address(token), ALICE);
        IPinRegistry.Acceptance[] memory items = new IPinRegistry.Acceptance[](BATCH);
        for (uint64 i; i < BATCH; ++i) {
            items[i] = IPinRegistry.Acceptance(firstId + i, 1000, START + 1 days, keccak256(abi.encode(i)));
        }
        vm.prank(operator);
        registry.accept(items);
        report("accept of 50, per item", BATCH, 45_000);
    }

    function test_rejecting() public {
        reject(registry.pin(CID, 1e18));
        report("reject of 1", 1, 75_000);
    }

    function report(string memory name, uint256 items, uint256 ceiling) private {
        uint256 perItem = vm.lastCallGas().used / items;
        emit log_named_uint(name, perItem);
        vm.assertLt(perItem, ceiling);
    }
}
