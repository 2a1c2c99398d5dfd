// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../../src/IPinRegistry.sol";
import {IVm, vm} from "./IVm.sol";

/// @dev Recomputes `history()` as an off-chain follower does: from raw logs, decoding nothing.
struct Follower {
    uint64 sequence;
    bytes24 digest;
}

using {follow, assertAgreesWith} for Follower global;

function follow(Follower storage follower, IPinRegistry registry, IVm.Log[] memory logs) {
    for (uint256 i; i < logs.length; ++i) {
        bytes32[] memory topics = logs[i].topics;
        if (logs[i].emitter != address(registry) || !isSequenced(topics[0])) continue;
        vm.assertEq(topics.length, 3);
        vm.assertEq(uint256(topics[1]), ++follower.sequence);
        follower.digest =
            bytes24(keccak256(bytes.concat(follower.digest, topics[0], topics[1], topics[2], logs[i].data)));
    }
}

function assertAgreesWith(Follower storage follower, IPinRegistry registry) view {
    (uint64 sequence, bytes24 digest) = registry.history();
    vm.assertEq(sequence, follower.sequence);
    vm.assertEq(bytes32(digest), bytes32(follower.digest));
}

/// @dev The signatures are spelled out, so that a change to one of these events fails the tests.
function isSequenced(bytes32 topic) pure returns (bool) {
    return topic == keccak256("PinPaid(uint64,address,uint64,address,uint256,uint256,address,bool,string)")
        || topic == keccak256("Deposited(uint64,address,uint64,address,address,uint256,uint256)")
        || topic == keccak256("Accepted(uint64,uint64,uint64,uint64,uint64)")
        || topic == keccak256("Refunded(uint64,uint64,uint64,string)");
}
