// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "./IPinRegistry.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

address constant NATIVE = address(0);

/// @title Moves the native coin and ERC-20 tokens alike
library Transfers {
    /// @dev Takes `amount` from the caller and returns what arrived. It measures the balance, so the calling function
    /// must not be re-entrant.
    function collect(address token, uint256 amount) internal returns (uint256 received) {
        uint256 value = token == NATIVE ? amount : 0;
        require(msg.value == value, IPinRegistry.WrongValue(msg.value, value));
        if (token == NATIVE) return amount;

        uint256 before = IERC20(token).balanceOf(address(this));
        SafeERC20.safeTransferFrom(IERC20(token), msg.sender, address(this), amount);
        return IERC20(token).balanceOf(address(this)) - before;
    }

    /// @dev Ignores failure: if somebody submitted the permit first, the allowance is already there.
    function tryPermit(address token, uint256 amount, IPinRegistry.Permit calldata permit) internal {
        LowLevelCall.callNoReturn(
            token,
            abi.encodeCall(
                IERC20Permit.permit, (msg.sender, address(this), amount, permit.deadline, permit.v, permit.r, permit.s)
            )
        );
    }

    function send(address token, address to, uint256 amount) internal {
        if (token == NATIVE) {
            require(LowLevelCall.callNoReturn(to, amount, ""), IPinRegistry.CoinRefused(to));
        } else {
            SafeERC20.safeTransfer(IERC20(token), to, amount);
        }
    }

    /// @dev Refuses the two addresses at which money is sure to be lost.
    function checkRecipient(address recipient) internal view {
        require(recipient != address(0) && recipient != address(this), IPinRegistry.BadAddress(recipient));
    }
}
