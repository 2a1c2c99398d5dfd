// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../IPinRegistry.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// @title An NFT that pays, at mint, to keep its metadata and all that the metadata links to
contract ExampleNft is ERC721 {
    using SafeERC20 for IERC20;

    IPinRegistry public immutable registry;

    mapping(uint256 tokenId => string cid) private _metadata;

    constructor(IPinRegistry registry_) ERC721("Holdfast Example", "HFX") {
        registry = registry_;
    }

    /// @notice Takes `amount` of the registry's default token from the caller, who has approved this contract or,
    /// for the native coin, sends it as value. A refund goes to the caller.
    /// @return tokenId Also the payment's id in the registry.
    function mint(string calldata metadataCid, uint256 amount) external payable returns (uint256 tokenId) {
        address token = registry.defaultToken();
        if (token != address(0)) amount = _collectForRegistry(IERC20(token), amount);

        tokenId = registry.pinWith{value: msg.value}({
            cid: metadataCid, token: token, amount: amount, parse: true, refundTo: msg.sender, minByteSeconds: 0
        });
        _metadata[tokenId] = metadataCid;
        _safeMint(msg.sender, tokenId);
    }

    function tokenURI(uint256 tokenId) public view override returns (string memory) {
        _requireOwned(tokenId);
        return string.concat("ipfs://", _metadata[tokenId]);
    }

    /// @dev The contract keeps nothing between mints, so its balance is what arrived after any transfer fee.
    function _collectForRegistry(IERC20 token, uint256 amount) private returns (uint256 received) {
        token.safeTransferFrom(msg.sender, address(this), amount);
        received = token.balanceOf(address(this));
        token.forceApprove(address(registry), received);
    }
}
