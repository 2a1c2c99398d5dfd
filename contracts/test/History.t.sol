// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {Fixture} from "./support/Fixture.sol";
import {Follower} from "./support/Follower.sol";
import {vm} from "./support/IVm.sol";
import {Recipient} from "./support/Recipient.sol";

contract HistoryTest is Fixture {
    Follower private follower;

    function setUp() public override {
        super.setUp();
        vm.recordLogs();
    }

    function test_startsAtZero() public view {
        follower.assertAgreesWith(registry);
    }

    function test_theDigestFollowsFromRawLogs() public {
        accept(registry.pin(CID, 1e18));
        registry.deposit(ALICE, 1e18);
        reject(registry.pinBatch(batchOf(2, 1e18), address(token), BOB));
        vm.warp(START + WINDOW);
        registry.refund(5);
        assertFollowedTo(7);
    }

    function test_otherEventsLeaveItAlone() public {
        address recipient = address(new Recipient(Recipient.Habit.Reverts));
        reject(pay(NATIVE, 1, recipient));
        registry.deposit(ALICE, 1);
        vm.prank(recipient);
        registry.claim(NATIVE, BOB);
        vm.startPrank(OWNER);
        registry.withdraw(address(token), BOB, 1);
        registry.setToken(NATIVE, 5, 5);
        registry.setOperator(BOB);
        registry.transferOwnership(BOB);
        assertFollowedTo(3);
    }

    function testFuzz_anyBytesAreLoggedAndDigestedAsGiven(bytes memory cid, bytes memory reason) public {
        if (cid.length > 512) cid = abi.encode(keccak256(cid));
        IPinRegistry.Rejection[] memory items = rejections(1, 1);
        items[0].reason = string(reason);

        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(this), START, address(token), 1, 0, address(this), false, string(cid));
        registry.pin(string(cid), 1);
        vm.expectEmit(address(registry));
        emit IPinRegistry.Refunded(2, 1, START, string(reason));
        vm.prank(operator);
        registry.reject(items);

        assertFollowedTo(2);
    }

    function test_dirtyPaddingInCalldataReachesNeitherLogNorDigest() public {
        string memory odd = string(bytes(hex"00ffc328"));
        bytes memory paying = abi.encodeWithSignature("pin(string,uint256)", odd, 1);
        IPinRegistry.Rejection[] memory items = rejections(1, 1);
        items[0].reason = odd;
        bytes memory rejecting = abi.encodeCall(registry.reject, (items));

        uint256 snapshot = vm.snapshotState();
        bytes24 clean = digestAfter(paying, rejecting);
        vm.revertToState(snapshot);

        for (uint256 i = 1; i <= 32 - bytes(odd).length; ++i) {
            paying[paying.length - i] = 0xee;
            rejecting[rejecting.length - i] = 0xee;
        }
        vm.assertEq(bytes32(digestAfter(paying, rejecting)), bytes32(clean));
    }

    function digestAfter(bytes memory paying, bytes memory rejecting) private returns (bytes24) {
        (bool paid,) = address(registry).call(paying);
        vm.prank(operator);
        (bool rejected,) = address(registry).call(rejecting);
        vm.assertTrue(paid && rejected);
        assertFollowedTo(2);
        return follower.digest;
    }

    function assertFollowedTo(uint64 sequence) private {
        follower.follow(registry, vm.getRecordedLogs());
        vm.assertEq(follower.sequence, sequence);
        follower.assertAgreesWith(registry);
    }
}
