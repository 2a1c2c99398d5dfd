// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";

/// @title A worthless token for development chains
/// @notice Anyone can mint any amount. Never list it on a registry that pays for real storage.
contract TestToken is ERC20Permit {
    uint256 public constant FAUCET_AMOUNT = 1000e18;

    constructor() ERC20("Holdfast Test Token", "HFT") ERC20Permit("Holdfast Test Token") {}

    function faucet() external {
        _mint(msg.sender, FAUCET_AMOUNT);
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }
}
