// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "../src/IPinRegistry.sol";
import {PinRegistry} from "../src/PinRegistry.sol";
import {ExampleNft} from "../src/examples/ExampleNft.sol";
import {Fixture} from "./support/Fixture.sol";
import {vm} from "./support/IVm.sol";
import {QuirkyToken} from "./support/QuirkyToken.sol";
import {IERC721Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";

contract ExampleNftTest is Fixture {
    function test_mintingPinsTheMetadataAndARefundGoesToTheMinter() public {
        ExampleNft nft = new ExampleNft(registry);
        token.mint(ALICE, 1e18);
        vm.startPrank(ALICE);
        token.approve(address(nft), 1e18);
        vm.expectEmit(address(registry));
        emit IPinRegistry.PinPaid(1, address(nft), START, address(token), 1e18, GIB_DAY, ALICE, true, CID);
        uint256 tokenId = nft.mint(CID, 1e18);
        vm.stopPrank();

        vm.assertEq(nft.ownerOf(tokenId), ALICE);
        vm.assertEq(nft.tokenURI(tokenId), string.concat("ipfs://", CID));
        reject(uint64(tokenId));
        vm.assertEq(token.balanceOf(ALICE), 1e18);
    }

    function test_mintsForTheCoin() public {
        registry = new PinRegistry(OWNER, operator, WINDOW, NATIVE, 1e18, 1);
        ExampleNft nft = new ExampleNft(registry);
        vm.deal(ALICE, 1e18);
        vm.prank(ALICE);
        nft.mint{value: 1e18}(CID, 1e18);
        vm.assertEq(registry.escrowed(NATIVE), 1e18);
    }

    function test_mintsForATokenWithAFee() public {
        QuirkyToken taxed = new QuirkyToken(18);
        taxed.setFee(1000);
        taxed.mint(ALICE, 100);
        registry = new PinRegistry(OWNER, operator, WINDOW, address(taxed), 1e18, 1);
        ExampleNft nft = new ExampleNft(registry);
        vm.startPrank(ALICE);
        taxed.approve(address(nft), 100);
        nft.mint(CID, 100);
        vm.assertEq(registry.payment(1).amount, 81);
    }

    function test_anUnmintedTokenHasNoUri() public {
        ExampleNft nft = new ExampleNft(registry);
        vm.expectPartialRevert(IERC721Errors.ERC721NonexistentToken.selector);
        nft.tokenURI(1);
    }
}
