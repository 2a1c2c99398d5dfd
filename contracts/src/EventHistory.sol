// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "./IPinRegistry.sol";

/// @title Numbers the events that followers consume and chains them into a digest
abstract contract EventHistory is IPinRegistry {
    // These two share a slot, so an event costs one storage write.
    uint64 private _sequence;
    bytes24 private _digest;

    /// @inheritdoc IPinRegistry
    function history() external view returns (uint64 sequence, bytes24 digest) {
        return (_sequence, _digest);
    }

    /// @dev Emits the next event of the history.
    /// @param subject The event's second indexed field; the first is the sequence number.
    /// @param data Its other fields, ABI-encoded.
    function _record(bytes32 selector, uint256 subject, bytes memory data) internal returns (uint64 sequence) {
        sequence = _sequence + 1;
        uint256 topic = sequence;
        bytes24 digest = bytes24(keccak256(abi.encodePacked(_digest, selector, topic, subject, data)));
        (_sequence, _digest) = (sequence, digest);

        // `emit` would encode the fields a second time. This way the log is the very bytes that were hashed.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            log3(add(data, 32), mload(data), selector, topic, subject)
        }
    }
}
