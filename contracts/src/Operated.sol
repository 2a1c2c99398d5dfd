// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "./IPinRegistry.sol";
import {Checkpoints} from "@openzeppelin/contracts/utils/structs/Checkpoints.sol";

/// @title The operator, and every earlier one, so that old receipts still verify
abstract contract Operated is IPinRegistry {
    using Checkpoints for Checkpoints.Trace160;

    Checkpoints.Trace160 private _operators;

    modifier onlyOperator() {
        require(msg.sender == operator(), Unauthorized(msg.sender));
        _;
    }

    /// @inheritdoc IPinRegistry
    function operatorAt(uint64 time) external view returns (address) {
        return address(_operators.upperLookup(time));
    }

    /// @inheritdoc IPinRegistry
    function operator() public view returns (address) {
        return address(_operators.latest());
    }

    function _setOperator(address newOperator, uint64 since) internal {
        require(newOperator != address(0), BadAddress(newOperator));
        _operators.push(since, uint160(newOperator));
        emit OperatorSet(newOperator);
    }
}
