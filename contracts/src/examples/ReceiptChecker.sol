// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../IPinRegistry.sol";
import {PinReceipt} from "../PinReceipt.sol";

/// @title The `PinReceipt` library as a contract, for callers that are not contracts themselves
contract ReceiptChecker {
    function isValid(PinReceipt.Receipt calldata receipt, IPinRegistry registry, bytes calldata signature)
        external
        view
        returns (bool)
    {
        return PinReceipt.isValid(receipt, registry, signature);
    }
}
